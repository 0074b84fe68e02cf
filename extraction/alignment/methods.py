"""The methods by name, and what each needs before it can start."""

from extraction.alignment import encoder
from extraction.alignment.by_context import ContextMethod, seed_links
from extraction.alignment.cognate import Cognate
from extraction.alignment.combined.ranker import Combined
from extraction.alignment.compositional import Compositional
from extraction.alignment.direct import Direct
from extraction.alignment.interlingual import Centroid, Interlingual
from extraction.alignment.metasearch import Metasearch
from extraction.alignment.method import Method
from extraction.alignment.options import Options
from extraction.alignment.task import Knowledge, Task
from extraction.alignment.thesaurus import Flat, Hierarchical
from extraction.alignment.transducer import Transducer, require_pairs, training_pairs
from extraction.alignment.unbalanced import Split
from extraction.messages import InputError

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
    "encoder": encoder.Encoder,
}


def check_needs(options: Options, knowledge: Knowledge, source_code: str, target_code: str) -> None:
    """Raises InputError if the method lacks something. Reads no corpus, so it can run first."""
    method = options.method
    if method == "encoder" and not encoder.is_installed():
        raise InputError('The encoder is not installed. In the Bilex folder, run: pip install ".[encoder]"')
    if method == "transducer":
        require_pairs(training_pairs(knowledge.pairs(), options.transducer))
    if issubclass(_METHODS[method], Flat):
        if knowledge.thesaurus is None:
            raise InputError("The {method} method needs a thesaurus. Add one in SKOS.", method=method)
        if not knowledge.thesaurus.bilingual_concepts(source_code, target_code):
            raise InputError("No concept of the thesaurus has labels in both languages. Add the other language's file.")
    elif method not in ("combined", "cognate", "encoder") and not knowledge.pairs():
        raise InputError("The {method} method needs a dictionary. Add one, or choose “combined”.", method=method)


def build(task: Task) -> Method:
    method = _METHODS[task.options.method]
    if not issubclass(method, ContextMethod):
        return method(task)
    links = seed_links(task)
    return method(task, links) if task.options.split == "none" else Split(task, links, method)
