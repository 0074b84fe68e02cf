"""What a run works from: chosen and checked in the database, and then read from the storage."""

import json
from dataclasses import fields
from typing import Any

from bilexweb.corpora.models import Resource
from bilexweb.lexicon.models import entered_pairs
from bilexweb.projects.models import Project
from bilexweb.projects.storage import ProjectStore
from bilexweb.review.models import Decision, Verdict
from bilexweb.runs.models import Run
from extraction import pipeline
from extraction.alignment import methods
from extraction.alignment.options import Options
from extraction.alignment.pairs import Decisions, Pair
from extraction.alignment.task import Knowledge
from extraction.formats.skos import Thesaurus
from extraction.languages import get_language
from extraction.messages import InputError

Inputs = dict[str, Any]


def options_of(run: Run) -> Options:
    return Options(
        **{option.name: run.options[option.name] for option in fields(Options) if option.name in run.options}
    )


def corpus_inputs(run: Run) -> Inputs:
    project = run.project
    documents = project.documents.filter(seems="", **({"discourse": run.discourse} if run.discourse else {}))
    sides = []
    for code in project.languages:
        rows = list(
            documents.filter(language=code).order_by("name", "digest").values("name", "file", "chunks", "words")
        )
        if not rows:
            _refuse_empty_side(project, code, run.discourse)
        sides.append(_side(code, rows))
    resources = {
        kind: list(project.resources.filter(kind=kind).values("id", "name", "file")) for kind in Resource.Kind.values
    }
    reference = [row["file"] for row in resources.pop(Resource.Kind.REFERENCE) if row["id"] == run.reference]
    if run.reference and not reference:
        raise InputError("The reference list is no longer in the project.")
    return {"sides": sides, **resources, "reference": reference}


def _side(code: str, documents: list[Any]) -> dict[str, Any]:
    name = pipeline.index_name([[document["name"], *document["chunks"]] for document in documents], code)
    return {"language": code, "index": name, "documents": documents}


def renewed(inputs: Inputs) -> Inputs:
    """The same, with the names that its indexes have in today's format and with today's taggers."""
    return inputs | {"sides": [_side(side["language"], side["documents"]) for side in inputs["sides"]]}


def _refuse_empty_side(project: Project, code: str, discourse: str) -> None:
    language = get_language(code).name
    documents = project.documents.filter(language=code)
    if not documents.exists():
        raise InputError("There are no {language} documents. Add some on the corpus page.", language=language)
    if discourse and documents.filter(seems="").exists():
        raise InputError("No {language} document has the chosen discourse type.", language=language)
    raise InputError(
        "Every {language} document seems to be in another language. See the corpus page.", language=language
    )


def user_inputs(project: Project) -> Inputs:
    decisions = Decision.objects.filter(project=project).order_by("id")
    by_verdict = {
        verdict.value: [list(pair) for pair in decisions.filter(verdict=verdict).values_list("source", "target")]
        for verdict in (Verdict.ACCEPTED, Verdict.REJECTED)
    }
    rejected = set(map(tuple, by_verdict["rejected"]))
    by_verdict["accepted"] += [list(pair) for pair in entered_pairs(project) if pair not in rejected]
    noted = decisions.filter(target="").exclude(verdict="").values_list("source", flat=True)
    return {**by_verdict, "noted": list(noted), "requested": project.requested_terms, "stop": project.stop_list}


def files_of(inputs: Inputs) -> list[str]:
    rows = [row for side in inputs["sides"] for row in side["documents"]] + inputs["dictionary"] + inputs["thesaurus"]
    return [*(row["file"] for row in rows), *(side["index"] for side in inputs["sides"]), *inputs["reference"]]


def as_pairs(rows: list[list[str]]) -> list[Pair]:
    return [(source, target) for source, target in rows]


def decisions_of(inputs: Inputs) -> Decisions:
    return Decisions(tuple(as_pairs(inputs["accepted"])), tuple(as_pairs(inputs["rejected"])))


def load_knowledge(inputs: Inputs, store: ProjectStore, options: Options) -> Knowledge:
    dictionaries: dict[str, list[Pair]] = {}
    for row in inputs["dictionary"]:
        dictionaries.setdefault(row["name"], []).extend(as_pairs(json.loads(store.read(row["file"]))))
    needed = inputs["thesaurus"] if options.method in ("thesaurus", "hierarchical") else []
    thesauri = [Thesaurus(**json.loads(store.read(row["file"]))) for row in needed]
    thesaurus = Thesaurus.merged(thesauri) if thesauri else None
    return Knowledge(dictionaries, thesaurus)


def check(run: Run, inputs: Inputs) -> None:
    """Raises InputError if the run could not succeed."""
    options = options_of(run)
    if run.kind == Run.Kind.EVALUATION and not inputs["reference"] and not inputs["accepted"]:
        raise InputError("There are no accepted pairs to score against. Accept some, or add a reference list.")
    if options.method != "combined":  # which needs nothing
        knowledge = load_knowledge(inputs, ProjectStore(run.project_id), options)
        methods.check_needs(options, knowledge, *run.project.languages, decisions_of(inputs))
