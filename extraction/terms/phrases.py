"""Units for whatever a user asks about, whether or not a pattern caught it."""

from collections.abc import Iterable

import numpy as np

from extraction.spelling import lower, unaccented
from extraction.terms.grouping import add_unit
from extraction.terms.index import TermIndex
from extraction.tokens import Integers


def find_or_add(index: TermIndex, phrases: Iterable[str]) -> dict[str, int | None]:
    """The unit of each phrase, or None if the corpus does not hold it."""
    found = {phrase: index.find(phrase) for phrase in phrases}
    missing = [phrase for phrase, unit in found.items() if unit is None or not index.frequency[unit]]
    if missing:
        scanner = _Scanner(index)
        added: dict[str, int | None] = {}
        for phrase in missing:
            key = scanner.key(phrase)
            if key not in added:
                first, last = scanner.spans(key)
                added[key] = add_unit(index, key, first, last) if len(first) else None
            found[phrase] = added[key]
        for name, values in index.measures.items():
            index.measures[name] = np.pad(values, (0, len(index) - len(values)))
    return found


class _Scanner:
    """The corpus as one string of word keys, so that a phrase is found however it was cut into tokens."""

    def __init__(self, index: TermIndex) -> None:
        self.language = index.language
        self.tokens = index.tokens
        keys = ["" if lower(word) in self.language.articles else self.key(word) for word in self.tokens.strings]
        self.text = "".join(map(keys.__getitem__, self.tokens.form.tolist()))
        lengths = np.array([len(key) for key in keys])[self.tokens.form]
        self.kept = np.flatnonzero(lengths)
        self.ends = np.cumsum(lengths[self.kept])
        self.starts = self.ends - lengths[self.kept]

    def key(self, phrase: str) -> str:
        return unaccented("".join(map(self.language.word_key, self.language.split(phrase))))

    def spans(self, key: str) -> tuple[Integers, Integers]:
        offsets = []
        offset = self.text.find(key) if key else -1
        while offset >= 0:
            offsets.append(offset)
            offset = self.text.find(key, offset + 1)
        at = np.array(offsets, np.int64)
        first = np.searchsorted(self.starts, at, "right") - 1
        last = np.searchsorted(self.ends, at + len(key))
        whole = (self.starts[first] == at) & (self.ends[last] == at + len(key))
        first, last = self.kept[first[whole]].astype(np.int32), self.kept[last[whole]].astype(np.int32)
        together = self.tokens.sentence[first] == self.tokens.sentence[last]
        return first[together], last[together]
