"""Every setting of a run, declared once for the command line, the API and the form."""

from dataclasses import dataclass, field, fields
from typing import Any

from extraction.messages import InputError, Message

CONTEXT_METHODS = ("direct", "interlingual", "centroid", "metasearch", "thesaurus", "hierarchical")
METHODS = ("combined", *CONTEXT_METHODS, "compositional", "cognate", "transducer", "encoder")
ASSOCIATIONS = ("auto", "log-likelihood", "mutual-information", "cubed-mutual-information", "odds-ratio")
TRANSDUCERS = ("weighted", "ostia", "ostia-published")
_BY_DICTIONARY = CONTEXT_METHODS[:4]
_BY_ENTRY_LISTS = ("interlingual", "metasearch")
_BY_THESAURUS = CONTEXT_METHODS[4:]


def _option(default: Any, label: Message, methods: tuple[str, ...] = METHODS, **limits: Any) -> Any:
    """A field with its label and its methods. `limits` is `choices`, or `least` and `most`."""
    return field(default=default, metadata={"label": label, "methods": methods, **limits})


@dataclass(frozen=True)
class Options:
    """A run's settings. Raises InputError for a value out of range."""

    method: str = _option("combined", Message("Method"), choices=METHODS)
    term_count: int = _option(2000, Message("Source terms to translate"), least=1, most=50_000)
    top: int = _option(20, Message("Candidates for each term"), least=1, most=100)
    encoder: bool = _option(True, Message("Use the multilingual encoder"), ("combined",))
    build: bool = _option(True, Message("Propose translations that the target documents lack"), ("combined",))
    context: str = _option(
        "words", Message("Context: nearby words, or three sentences"), CONTEXT_METHODS, choices=("words", "sentences")
    )
    window: int = _option(3, Message("Content words on each side"), CONTEXT_METHODS, least=1, most=25)
    source_association: str = _option(
        "auto", Message("Association measure, source side"), CONTEXT_METHODS, choices=ASSOCIATIONS
    )
    target_association: str = _option(
        "auto", Message("Association measure, target side"), CONTEXT_METHODS, choices=ASSOCIATIONS
    )
    damp: bool = _option(True, Message("Take the logarithm of the association weights"), CONTEXT_METHODS)
    similarity: str = _option("jaccard", Message("Similarity"), _BY_DICTIONARY, choices=("cosine", "jaccard"))
    transfer: str = _option(
        "frequency", Message("Share a weight among translations"), ("direct",), choices=("frequency", "equal")
    )
    same_kind: bool = _option(True, Message("Propose words for words, and phrases for phrases"), CONTEXT_METHODS)
    add_cognates: bool = _option(True, Message("Add close cognates to the dictionary"), _BY_DICTIONARY)
    add_compositional: bool = _option(True, Message("Add compositional results to the dictionary"), _BY_DICTIONARY)
    neighbours: int = _option(
        0, Message("Nearest entries or concepts (0: automatic)"), CONTEXT_METHODS[1:], least=0, most=1000
    )
    mask: bool = _option(True, Message("Keep an entry from proposing its own translation"), _BY_ENTRY_LISTS)
    list_size: int = _option(100, Message("Length of each entry's list"), ("metasearch",), least=10, most=1000)
    theta: bool = _option(True, Message("Weigh by θ"), ("metasearch",))
    mix: float = _option(0.0, Message("Share of the direct method in the mix"), _BY_THESAURUS, least=0.0, most=1.0)
    split: str = _option(
        "none",
        Message("Split the larger side, and merge by"),
        CONTEXT_METHODS,
        choices=("none", "mean-score", "harmonic-rank"),
    )
    transducer: str = _option("weighted", Message("Transducer"), ("transducer",), choices=TRANSDUCERS)

    @property
    def wants_encoder(self) -> bool:
        """Whether the run uses an encoder if there is one."""
        return self.encoder or self.method == "encoder"

    def __post_init__(self) -> None:
        for option in fields(self):
            value, limits = getattr(self, option.name), option.metadata
            if "choices" in limits and value not in limits["choices"]:
                choices = ", ".join(limits["choices"])
                raise InputError("{option} must be one of: {choices}.", option=option.name, choices=choices)
            if "least" in limits and not limits["least"] <= value <= limits["most"]:
                least, most = limits["least"], limits["most"]
                raise InputError("{option} must be from {least} to {most}.", option=option.name, least=least, most=most)
