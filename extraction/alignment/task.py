"""What every method is given: two sides, what is known about their words, and the settings."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy import sparse

from extraction.alignment.building import Builder
from extraction.alignment.options import Options
from extraction.alignment.pairs import UNDECIDED, Decisions, Link, LocatedPairs, Pair, Verdicts
from extraction.alignment.parts import Parts
from extraction.alignment.spellings import Spellings
from extraction.formats.termbases.skos import Thesaurus
from extraction.languages.pair import LanguagePair
from extraction.models.encoder import Encoder
from extraction.models.encodings import Encodings
from extraction.similarity import ones
from extraction.store import Store, name_for
from extraction.terms.index import TermIndex
from extraction.terms.term import Term
from extraction.translated.bitext import Bitext
from extraction.translated.sentence_pairs import NO_PAIRS, SentencePairs
from extraction.values import Floats, Integers

_SMALLEST_POOL = 8_000  # filled up with units seen once, which are all that a small corpus has
_LARGEST_POOL = 30_000
_COMBINED_SHARE = 2 / 3  # its proposers reach the rarer units without a search


@dataclass(frozen=True)
class Knowledge:
    """The resources that a user has given."""

    dictionaries: Mapping[str, Sequence[Pair]] = field(default_factory=dict)  # by name
    thesaurus: Thesaurus | None = None

    def pairs(self, decisions: Decisions = UNDECIDED) -> list[Pair]:
        """The pairs of every dictionary, and the accepted ones."""
        return [*(pair for pairs in self.dictionaries.values() for pair in pairs), *decisions.accepted]


def prominent(index: TermIndex, share: float = 1) -> Integers:
    """The units worth proposing: the best `share` of those that recur, within bounds."""
    ranked = index.ranked()
    repeated = index.frequency[ranked] > 1
    merit = np.log(index.termhood[ranked] + 1e-9) + np.log(index.frequency[ranked]) + 100 * repeated
    size = max(int(share * min(repeated.sum(), _LARGEST_POOL)), _SMALLEST_POOL)
    return np.sort(ranked[np.argsort(-merit, kind="stable")[:size]])


@dataclass(frozen=True, eq=False, repr=False)
class Task:
    """Two corpora to align, with all that is known beforehand. What follows from that alone is worked out once."""

    source: TermIndex
    target: TermIndex
    knowledge: Knowledge
    options: Options
    store: Store
    encodings: Encodings | None = None  # None if no encoder is at hand
    sentence_pairs: SentencePairs = NO_PAIRS  # see pipeline/pairing.py

    @cached_property
    def fingerprint(self) -> str:
        """A text that stands for the corpora, the dictionaries, the encoder and the sentence pairs."""
        encoder = self.encoder.fingerprint if self.encoder else None
        translated = self.sentence_pairs.name if self.sentence_pairs else None
        return name_for("task", self.source.name, self.target.name, self.knowledge.dictionaries, encoder, translated)

    @property
    def languages(self) -> LanguagePair:
        """The codes of the two corpora."""
        return LanguagePair(self.source.code, self.target.code)

    @property
    def encoder(self) -> Encoder | None:
        """The encoder that compares the two sides; None if it is turned off, missing, or lacks a language."""
        if self.encodings and self.options.wants_encoder and self.encodings.knows(*self.languages):
            return self.encodings.encoder
        return None

    def encode(self, texts: Sequence[str]) -> Floats:
        """The encoder's vectors: one row of length 1 for each text. Only for a task with an encoder."""
        assert self.encodings
        return self.encodings.of(texts)

    @cached_property
    def source_parts(self) -> Parts:
        """The source terms, taken apart for composition."""
        return Parts(self.source)

    @cached_property
    def target_parts(self) -> Parts:
        """The target terms, taken apart for composition."""
        return Parts(self.target)

    @cached_property
    def builder(self) -> Builder:
        """What joins words into phrases of the target language."""
        return Builder(self.target)

    @cached_property
    def spellings(self) -> Spellings:
        """What makes the two languages' spellings comparable."""
        return Spellings(self.source.language, self.target.language)

    @cached_property
    def bitext(self) -> Bitext:
        """Where terms are in the sentence pairs. Only for a task that has some."""
        return Bitext(self.source, self.target, self.sentence_pairs)

    @cached_property
    def pool(self) -> Integers:
        """The target units that every source term is compared with. Scores have one column for each."""
        return prominent(self.target, _COMBINED_SHARE if self.options.method == "combined" else 1)

    @cached_property
    def pool_terms(self) -> Sequence[Term]:
        """The pool's units as terms."""
        return tuple(self.target.terms(self.pool))

    @cached_property
    def pool_spellings(self) -> list[str]:
        """The comparable spelling of each term of the pool."""
        return self.spellings.of_targets(self.pool_terms)

    @cached_property
    def pool_encodings(self) -> Floats:
        """The encoder's vector of each term of the pool."""
        return self.encode([term.text for term in self.pool_terms])

    def describe_pool(self, describe: Callable[["Task", Sequence[Term]], np.ndarray]) -> np.ndarray:
        """What `describe` gives for the pool's terms, computed once."""
        if describe not in self._descriptions:
            self._descriptions[describe] = describe(self, self.pool_terms)
        return self._descriptions[describe]

    @cached_property
    def _descriptions(self) -> dict[object, np.ndarray]:
        return {}

    @cached_property
    def column(self) -> Integers:
        """Each target unit's place in the pool, or -1."""
        column = np.full(len(self.target), -1)
        column[self.pool] = np.arange(len(self.pool))
        return column

    def is_in_pool(self, term: Term) -> bool:
        """Whether the target term is one of the pool."""
        return term.unit is not None and bool(self.column[term.unit] >= 0)

    @cached_property
    def listed(self) -> LocatedPairs:
        """The pairs of the dictionaries."""
        return self.locate(self.knowledge.dictionaries)

    @cached_property
    def labelled(self) -> LocatedPairs:
        """The pairs of labels that a concept of the thesaurus has in the two languages."""
        thesaurus = self.knowledge.thesaurus
        concepts = zip(*map(thesaurus.labels_in, self.languages), strict=True) if thesaurus else ()
        return self.locate({"": [(one, other) for ours, theirs in concepts for one in ours for other in theirs]})

    @cached_property
    def listed_words(self) -> frozenset[str]:
        """The lower-case words of the dictionaries' target side."""
        return frozenset(word for _, target in self.knowledge.pairs() for word in target.lower().split())

    def locate(self, lists: Mapping[str, Iterable[Pair]]) -> LocatedPairs:
        """These named lists of pairs, found in the two corpora."""
        return LocatedPairs(self.source, self.target, lists)

    def verdicts(self, decisions: Decisions) -> Verdicts:
        """The decisions, found in the two corpora."""
        return Verdicts(self.source, self.target, decisions)

    def known_links(self, decisions: Decisions) -> frozenset[Link]:
        """The dictionaries' pairs that both corpora have, corrected by the decisions."""
        return self.verdicts(decisions).applied_to(self.listed.links)

    def matrix(self, links: Iterable[Link]) -> sparse.csr_array:
        """Shape (source units, target units), with a 1 for each link."""
        return ones(links, (len(self.source), len(self.target)))
