"""Finding any phrase in a corpus by the keys of its words, however it was cut into tokens."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from extraction.tokens import Tokens
from extraction.values import Integers

_PAIRS_AT_ONCE = 1 << 20


@dataclass(frozen=True, eq=False, repr=False)
class Scanner:
    """An index of the keys of a corpus's tokens.

    A place is a position among the tokens that have a key. An article has none, and is passed over.
    """

    keys: Sequence[str]  # by their number
    tokens: Integers  # the token at each place
    stream: Integers  # the key's number at each place, and at the end a number that no key has
    by_key: Integers  # the places, ordered by their key
    starts: Integers  # of each key in `by_key`
    pairs: Integers  # the numbers of keys that follow each other, as one number; ascending

    @classmethod
    def of(cls, tokens: Tokens, string_keys: Sequence[str]) -> "Scanner":
        """The scanner of these tokens. `string_keys` has a key for each of their strings."""
        numbers = {key: number for number, key in enumerate(dict.fromkeys(string_keys))}
        kept = np.flatnonzero(np.array(list(map(bool, string_keys)))[tokens.form]).astype(np.int32)
        of_string = np.array([numbers[key] for key in string_keys], np.int32)
        stream = np.append(of_string[tokens.form[kept]], np.int32(len(numbers)))
        pairs = np.empty(0, np.int64)
        for start in range(0, len(stream), _PAIRS_AT_ONCE):
            block = stream[start : start + _PAIRS_AT_ONCE + 1].astype(np.int64)
            pairs = np.sort(np.append(pairs, block[:-1] * (len(numbers) + 1) + block[1:]))
            pairs = pairs[np.diff(pairs, prepend=-1) > 0]
        starts = np.append(0, np.cumsum(np.bincount(stream)))
        return cls(list(numbers), kept, stream, np.argsort(stream, kind="stable").astype(np.int32), starts, pairs)

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {key: number for number, key in enumerate(self.keys)}

    def may_hold(self, keys: Sequence[str]) -> bool:
        """Whether the corpus has each word, and each next to the one before. Far quicker than a search."""
        numbers = [self._numbers.get(key, -1) for key in keys]
        if -1 in numbers:
            return False
        pairs = [left * (len(self.keys) + 1) + right for left, right in pairwise(numbers)]
        return bool((self.pairs.take(self.pairs.searchsorted(pairs), mode="clip") == pairs).all())

    def spans(self, key: str) -> tuple[Integers, Integers]:
        """The first and last token of each run of whole tokens whose keys spell this one."""
        runs = [np.empty((2, 0), np.int32)]
        # Each has the first places of some runs, their length, and what they have yet to spell.
        begun = [(self._places_of(number), 1, rest) for number, rest in self._beginnings(key)]
        while begun:
            first, length, left = begun.pop()
            if not left:
                runs.append(np.stack([first, first + length - 1]))
            elif len(first):
                following = self.stream[first + length]
                begun += [(first[following == number], length + 1, rest) for number, rest in self._beginnings(left)]
        places = np.hstack(runs)
        first, last = self.tokens[places[:, np.argsort(places[0])]]
        return first, last

    def _places_of(self, number: int) -> Integers:
        return self.by_key[self.starts[number] : self.starts[number + 1]]

    def _beginnings(self, key: str) -> list[tuple[int, str]]:
        """The number of each word's key that this one starts with, and what comes after it."""
        sizes = range(1, len(key) + 1)
        return [(self._numbers[key[:size]], key[size:]) for size in sizes if key[:size] in self._numbers]
