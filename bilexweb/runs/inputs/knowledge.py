"""A run's resources, read from the storage into what the methods take."""

import json

from bilexweb.corpora.models import Resource
from bilexweb.projects.storage import ProjectStore
from bilexweb.runs.inputs.stored import Inputs, ResourceInput, as_pairs
from bilexweb.suggestions.services import answer_lists
from extraction.alignment.options import Options
from extraction.alignment.pairs import Pair
from extraction.alignment.task import Knowledge
from extraction.formats.termbases.skos import Thesaurus
from extraction.suggestions.lists import SuggestionList


def load_knowledge(inputs: Inputs, store: ProjectStore, options: Options) -> Knowledge:
    """The dictionaries, and the thesauri if the method uses them."""
    dictionaries = _pairs_by_name(inputs.resources[Resource.Kind.DICTIONARY], store)
    thesaurus = None
    if options.method in ("combined", "thesaurus", "hierarchical"):
        thesaurus = _merged_thesaurus(inputs.resources[Resource.Kind.THESAURUS], store)
    return Knowledge(dictionaries, thesaurus)


def load_suggestions(project_id: int, resources: list[ResourceInput], last_answer: int) -> list[SuggestionList]:
    """The uploaded lists, and the stored answers of models up to this id."""
    store = ProjectStore(project_id)
    lists = [SuggestionList.of_pairs(one["name"], json.loads(store.read(one["file"]))) for one in resources]
    return lists + answer_lists(project_id, last_answer)


def _pairs_by_name(resources: list[ResourceInput], store: ProjectStore) -> dict[str, list[Pair]]:
    pairs: dict[str, list[Pair]] = {}
    for resource in resources:
        rows = json.loads(store.read(resource["file"]))
        pairs.setdefault(resource["name"], []).extend(as_pairs(rows))
    return pairs


def _merged_thesaurus(resources: list[ResourceInput], store: ProjectStore) -> Thesaurus | None:
    thesauri = [Thesaurus(**json.loads(store.read(resource["file"]))) for resource in resources]
    return Thesaurus.merged(thesauri) if thesauri else None
