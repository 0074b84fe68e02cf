"""Which content words follow each other in a corpus, and what joins them."""

from __future__ import annotations

from collections import Counter
from typing import TYPE_CHECKING

import numpy as np

from extraction.languages import tags
from extraction.terms.term import NO_UNIT

if TYPE_CHECKING:
    from extraction.terms.index import TermIndex

COMPOUND = "+"  # the joint of two words that are written as one
_LONGEST_JOINT = 2  # tokens: a link and an article
_NOUNS = tags.NOUN + tags.NAME + tags.GERUND
_ADJECTIVES = tags.ADJECTIVE + tags.PARTICIPLE


class Neighbours:
    """Counts of the words that stand side by side.

    A joint is "", COMPOUND, or a link's plain form, followed by " the" if it has an article.

    `before[unit, joint, word class]` counts how often the unit stands before that joint and a word of that class,
    which is a noun or an adjective. `after` is the same the other way round.
    """

    def __init__(self, index: TermIndex) -> None:
        self.before: Counter[tuple[int | None, str, str]] = Counter()
        self.after: Counter[tuple[int | None, str, str]] = Counter()
        self._size = len(index)
        content = np.flatnonzero(index.word_at != NO_UNIT).astype(np.int32)
        left, right = content[:-1], content[1:]
        is_together = index.tokens.sentence[left] == index.tokens.sentence[right]
        left, right = left[is_together], right[is_together]
        self._pairs = np.unique(index.word_at[left].astype(np.int64) * self._size + index.word_at[right])
        self._count_joints(index, left, right)
        self._count_compounds(index)

    def follows(self, left: int, right: int) -> bool:
        """Whether `right` is ever the next content word after `left`."""
        key = left * self._size + right
        place = self._pairs.searchsorted(key)
        return bool(place < len(self._pairs) and self._pairs[place] == key)

    def _count_joints(self, index: TermIndex, left: np.ndarray, right: np.ndarray) -> None:
        tokens = index.tokens
        word_class = tokens.tagged(_NOUNS + _ADJECTIVES).astype(np.int8) + tokens.tagged(_ADJECTIVES) - 1
        is_joint = tokens.tagged(tags.LINK + tags.ARTICLE)
        gap = right - left - 1
        is_joined = (gap == 0) | ((gap <= _LONGEST_JOINT) & is_joint[left + 1] & is_joint[right - 1])
        kept = is_joined & (word_class[left] >= 0) & (word_class[right] >= 0)
        left, right, gap = left[kept], right[kept], gap[kept]
        joint = np.where(gap == 0, -1, tokens.form[left + 1].astype(np.int64) * 2 + (gap == 2))
        codes, joint = np.unique(joint, return_inverse=True)
        names = [_joint_name(index, code) for code in codes.tolist()]
        shape = len(index), len(names) + 1, 2
        for counter, word, other in ((self.before, left, right), (self.after, right, left)):
            kinds = np.ravel_multi_index((index.word_at[word], joint, word_class[other]), shape)
            seen, counts = np.unique(kinds, return_counts=True)
            columns = (*np.unravel_index(seen, shape), counts)
            for unit, code, is_adjective, count in zip(*(column.tolist() for column in columns), strict=True):
                counter[unit, names[code], tags.ADJECTIVE if is_adjective else tags.NOUN] += count

    def _count_compounds(self, index: TermIndex) -> None:
        if index.language.compound_links is None:
            return
        for unit in np.flatnonzero(index.length == 1).tolist():
            pieces = index.pieces[unit]
            if len(pieces) > 1:
                self.before[pieces[0], COMPOUND, tags.NOUN] += int(index.frequency[unit])
                self.after[pieces[-1], COMPOUND, tags.word_class(index.tags[pieces[0]])] += int(index.frequency[unit])


def _joint_name(index: TermIndex, code: int) -> str:
    if code < 0:
        return ""
    form, has_article = divmod(code, 2)
    word = index.tokens.strings[form].lower()
    link = index.language.links.get(word, word)
    # "du" is "de" with an article, but "d'" is only elided.
    is_contracted = word != link and not word.endswith("'")
    return f"{link} the" if has_article or is_contracted else link
