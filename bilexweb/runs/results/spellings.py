"""The keys under which decisions about a term may be filed."""

from collections.abc import Iterable

from extraction.spelling import squash
from extraction.terms.index import TermIndex
from extraction.terms.phrases import phrase_key
from extraction.terms.term import Term


class Spellings:
    """A decision holds its own words, which the corpus may only have in another inflection, or not at all."""

    def __init__(self, index: TermIndex, decided: Iterable[str]) -> None:
        self._index = index
        self._by_unit: dict[int, list[str]] = {}
        self._by_phrase: dict[str, list[str]] = {}
        for text in sorted(set(decided)):
            if squash(text) in index.spellings:
                continue
            self._by_phrase.setdefault(phrase_key(index.language, text), []).append(squash(text))
            unit = index.find(text)
            if unit is not None:
                self._by_unit.setdefault(unit, []).append(squash(text))

    def of(self, term: Term) -> tuple[str, ...]:
        """The term's keys: its squashed spellings, and those of the decisions that mean it, without repeats."""
        if term.unit is None:
            keys = [squash(text) for text in (term.text, *term.forms)]
            keys += self._by_phrase.get(phrase_key(self._index.language, term.text), ())
        else:
            keys = [*self._index.spellings_by_unit.get(term.unit, ()), *self._by_unit.get(term.unit, ())]
        return tuple(dict.fromkeys(keys)) or (squash(term.text),)
