"""The methods by name, and what each needs before it can start."""

from collections.abc import Sequence

from extraction.alignment.cognate import Cognate
from extraction.alignment.combined.ranker import Combined
from extraction.alignment.combined.training import train
from extraction.alignment.combined.trust import with_suggestions
from extraction.alignment.combined.update import update
from extraction.alignment.encoder import ByMeaning
from extraction.alignment.listed import Listed
from extraction.alignment.method import Method
from extraction.alignment.options import Options
from extraction.alignment.pairs import UNDECIDED, Decisions
from extraction.alignment.published.by_context import ContextMethod, seed_links
from extraction.alignment.published.compositional import Compositional
from extraction.alignment.published.direct import Direct
from extraction.alignment.published.interlingual import Centroid, Interlingual
from extraction.alignment.published.metasearch import Metasearch
from extraction.alignment.published.thesaurus import Flat, Hierarchical
from extraction.alignment.published.transducer import Transducer, require_pairs, training_pairs
from extraction.alignment.published.unbalanced import Split
from extraction.alignment.task import Knowledge, Task
from extraction.formats.text.identify import language_name
from extraction.languages.pair import LanguagePair
from extraction.messages import InputError
from extraction.models.encoder import Encoder
from extraction.suggestions.lists import SuggestionList

_METHODS: dict[str, type[Method]] = {
    "combined": Combined,
    "direct": Direct,
    "interlingual": Interlingual,
    "centroid": Centroid,
    "metasearch": Metasearch,
    "thesaurus": Flat,
    "hierarchical": Hierarchical,
    "compositional": Compositional,
    "cognate": Cognate,
    "transducer": Transducer,
    "encoder": ByMeaning,
}


def check_needs(
    options: Options,
    knowledge: Knowledge,
    languages: LanguagePair,
    encoder: Encoder | None,
    decisions: Decisions = UNDECIDED,
) -> None:
    """Raises InputError if the method lacks something. Reads no corpus, so it can run first."""
    method = options.method
    if method == "encoder" and not encoder:
        raise InputError("The encoder is not installed. Run: bilex install")
    for code in languages:
        if method == "encoder" and encoder and code not in encoder.languages:
            raise InputError("The encoder does not know {language}. Choose “combined”.", language=language_name(code))
    if method == "transducer":
        require_pairs(training_pairs(knowledge.pairs(decisions), options.transducer))
    if issubclass(_METHODS[method], Flat):
        if knowledge.thesaurus is None:
            raise InputError("The {method} method needs a thesaurus. Add one in SKOS.", method=method)
        if not knowledge.thesaurus.bilingual_concepts(languages):
            raise InputError("No concept of the thesaurus has labels in both languages. Add the other language's file.")
    elif method not in ("combined", "cognate", "encoder") and not knowledge.pairs(decisions):
        raise InputError("The {method} method needs a dictionary. Add one, or choose “combined”.", method=method)


def build(task: Task, decisions: Decisions = UNDECIDED, suggestions: Sequence[SuggestionList] = ()) -> Method:
    """The task's method, ready to rank. What does not depend on the decisions is kept with the task."""
    if not len(task.target):  # every other method compares with the target documents
        return Listed(task, decisions, suggestions)
    method = _METHODS[task.options.method]
    if method is Combined:
        return Combined(update(with_suggestions(train(task), suggestions, decisions), decisions))
    if issubclass(method, ContextMethod):
        links = seed_links(task, decisions)
        return method(task, links) if task.options.split == "none" else Split(task, links, method)
    if issubclass(method, Compositional | Transducer):
        return method(task, decisions)
    return method(task)
