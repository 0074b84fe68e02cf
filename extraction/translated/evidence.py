"""What a reviewer is shown of the sentence pairs: how often two terms meet, where, and a term's translations."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from extraction.languages import tags
from extraction.terms.index import TermIndex
from extraction.terms.term import Term
from extraction.translated.bitext import Bitext, Half, Uses
from extraction.values import Floats, Integers

MOST_EXAMPLES = 5
_MOST_TRANSLATIONS = 8
_TRUSTED_CANDIDATES = 5
_CLEAR_FIT, _POSSIBLE_FIT = 0.4, 0.1
_LEAST_USES, _LEAST_SHARE = 2, 0.1  # of a second translation that is worth a look


class Passage(NamedTuple):
    """One side of a sentence pair. Sentences are numbered as `concordance.sentences` numbers them."""

    sentences: tuple[int, ...]
    places: tuple[tuple[int, int, int], ...]  # of the term: its sentence, and its start and end within that


class Example(NamedTuple):
    """A sentence pair in which a source term and a target term meet."""

    source: Passage
    target: Passage


class Counted(NamedTuple):
    """A target term, with the number of a source term's sentence pairs that have it, and some of those."""

    term: Term  # of the target language
    pairs: int
    examples: tuple[Example, ...]  # the clearest first


@dataclass(frozen=True)
class Evidence:
    """What the sentence pairs say about one source term."""

    pairs: int  # the sentence pairs that have it
    candidates: tuple[Counted, ...]  # for each candidate that was asked about, those of the pairs that have it too
    translations: tuple[Counted, ...]  # commonest first. A pair counts for one of them, or for none if it is unclear

    @property
    def is_inconsistent(self) -> bool:
        """Whether the term has a second, truly different translation, too common to be a slip of the alignment."""
        least = max(_LEAST_USES, _LEAST_SHARE * sum(one.pairs for one in self.translations))
        usual = [one.term for one in self.translations if one.pairs >= least]
        return any(_are_rivals(usual[0], other) for other in usual[1:])


def _are_rivals(one: Term, other: Term) -> bool:
    """Whether two translations compete. A term and its short form do not, nor do "prevention" and "prevent"."""
    is_nested = set(one.lemmas) < set(other.lemmas) or set(other.lemmas) < set(one.lemmas)
    return not is_nested and (one.word_class == tags.VERB) == (other.word_class == tags.VERB)


def evidence(bitext: Bitext, sources: Sequence[Term], candidates: Sequence[Sequence[Term]]) -> Iterator[Evidence]:
    """The Evidence for each source term, whose candidates come best first. It is far quicker for many at once."""
    ours = bitext.source.uses(sources)
    aligned = _aligned_terms(bitext, ours)
    options = [list(dict.fromkeys([*given, *more])) for given, more in zip(candidates, aligned, strict=True)]
    numbers = {term: number for number, term in enumerate(dict.fromkeys(term for row in options for term in row))}
    theirs = bitext.target.uses(list(numbers))
    matches = bitext.matches(ours, theirs)
    fits, starts = matches.fit, np.searchsorted(matches.source, ours.pairs.indptr)
    for place, source in enumerate(sources):
        inside, uses = slice(starts[place], starts[place + 1]), ours.of(place)
        table = _Table(bitext, source, ours.pair[uses], options[place])
        columns = np.array([numbers[term] for term in options[place]], np.int64)
        table.fill(theirs, columns, matches.source[inside] - uses.start, matches.target[inside], fits[inside])
        together = tuple(table.together(term) for term in candidates[place])
        yield Evidence(len(table.pairs), together, table.translations(len(candidates[place])))


def _aligned_terms(bitext: Bitext, ours: Uses) -> list[list[Term]]:
    """For each source term, whatever it is clearly aligned with somewhere."""
    theirs = bitext.target.unit_uses
    matches = bitext.matches(ours, theirs)
    is_clear = matches.fit >= _CLEAR_FIT
    units = theirs.term[matches.target[is_clear]]
    starts = np.searchsorted(matches.source[is_clear], ours.pairs.indptr)
    found = []
    for place, phrases in enumerate(bitext.phrases(ours)):
        distinct, counts = np.unique(units[starts[place] : starts[place + 1]], return_counts=True)
        commonest = distinct[np.argsort(-counts, kind="stable")[: 3 * _MOST_TRANSLATIONS]]
        found.append([*bitext.target.index.terms(commonest), *phrases])
    return found


class _Table:
    """For one source term: arrays of shape (target terms, its sentence pairs)."""

    def __init__(self, bitext: Bitext, source: Term, pairs: Integers, targets: list[Term]) -> None:
        self.bitext, self.source, self.pairs, self.targets = bitext, source, pairs, targets
        self.has = np.zeros((len(targets), len(pairs)), bool)
        self.fit = np.zeros(self.has.shape, np.float32)
        starts, ranges = bitext.source.side.starts, bitext.source.ranges[pairs]
        self.sizes = starts[ranges[:, 1]] - starts[ranges[:, 0]]  # in tokens

    def fill(self, theirs: Uses, numbers: Integers, columns: Integers, uses: Integers, fits: Floats) -> None:
        """`numbers` are the target terms' in `theirs`. The last three have one item a match."""
        if not self.has.size:
            return
        for row, number in enumerate(numbers.tolist()):
            pairs = theirs.pair[theirs.of(number)]
            if len(pairs):
                self.has[row] = pairs.take(np.searchsorted(pairs, self.pairs), mode="clip") == self.pairs
        rows, matches = np.nonzero(numbers[:, None] == theirs.term[uses])
        self.fit[rows, columns[matches]] = fits[matches]

    def together(self, term: Term) -> Counted:
        row = self.targets.index(term)
        return self._counted(row, np.flatnonzero(self.has[row]))

    def translations(self, ranked: int) -> tuple[Counted, ...]:
        """The best supported translation takes its pairs, then the next of those that are left, and so on.

        The first `ranked` of the target terms are candidates, best first.
        """
        if not self.has.size:
            return ()
        best = self.fit.max(axis=0)
        # Where a translation is there and fits about as well as any, a word more or less is no other translation.
        may_take = self.fit >= np.maximum(0.4 * best, _POSSIBLE_FIT)
        # The ranking knows more than the alignment does about where a term ends.
        favour = np.where(np.arange(len(self.targets)) == 0, 2 if ranked else 1, 1)
        # Words that are used once get aligned with whatever is left over, so the ranking must vouch for them.
        least = np.where(np.arange(len(self.targets)) < min(ranked, _TRUSTED_CANDIDATES), 1, 2)
        is_left = np.ones(len(self.pairs), bool)
        found: list[Counted] = []
        while len(found) < _MOST_TRANSLATIONS:
            fits = self.fit * (may_take & is_left) * favour[:, None]
            support = fits.sum(axis=1) * (fits.max(axis=1) >= _CLEAR_FIT) * (np.count_nonzero(fits, axis=1) >= least)
            row = int(support.argmax())
            if not support[row]:
                break
            taken = np.flatnonzero(may_take[row] & is_left)
            is_left[taken] = False
            found.append(self._counted(row, taken))
        return tuple(sorted(found, key=lambda one: -one.pairs))

    def _counted(self, row: int, columns: Integers) -> Counted:
        term = self.targets[row]
        if not len(columns):
            return Counted(term, 0, ())
        clearest = columns[np.lexsort((self.sizes[columns], self.fit[row, columns] < _CLEAR_FIT))]
        pairs = self.pairs[clearest[:MOST_EXAMPLES]]
        sides = _passages(self.bitext.source, self.source, pairs), _passages(self.bitext.target, term, pairs)
        return Counted(term, len(columns), tuple(map(Example, *sides)))


def _passages(half: Half, term: Term, pairs: Integers) -> Iterator[Passage]:
    starts = half.side.starts
    for first, end in half.ranges[pairs].tolist():
        inside = range(*term.first.searchsorted(starts[[first, end]].astype(term.first.dtype)))
        places = tuple(_place(half.index, starts, term.first[one], term.last[one]) for one in inside)
        yield Passage(tuple(range(first, end)), places)


def _place(index: TermIndex, starts: Integers, first: int, last: int) -> tuple[int, int, int]:
    tokens = index.tokens
    sentence = int(tokens.sentence[first])
    origin = tokens.start[starts[sentence]]
    return sentence, int(tokens.start[first] - origin), int(tokens.end[last] - origin)
