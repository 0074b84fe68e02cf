"""Suggestion lists, by the source term that each row is about, and how far each list is trusted."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from extraction.alignment.task import Task
from extraction.spelling import squash
from extraction.suggestions.lists import MOST_SUGGESTIONS, SuggestionList
from extraction.terms.phrases import as_term, phrase_key
from extraction.terms.term import Term

_REPEATED = 0.7  # a model that picks one of the candidates that it was shown is no independent witness


class LocatedList:
    """Finds a term's suggestions whatever its inflection, and looks them up in the target corpus."""

    def __init__(self, task: Task, listed: SuggestionList) -> None:
        self.task, self.listed = task, listed

    def rows_of(self, source: Term) -> list[str]:
        """The list's spellings of the term, the term's own first."""
        by_unit = self._by_unit.get(source.unit, []) if source.unit is not None else []
        texts = by_unit or self._by_key.get(phrase_key(self.task.source.language, source.text), [])
        return sorted(texts, key=lambda text: squash(text) != squash(source.text))

    def of(self, source: Term) -> list[Term]:
        """The term's suggestions, best first. Inflections of one count once."""
        texts = [text for row in self.rows_of(source) for text in self.listed.targets[row]]
        found: dict[int | str, Term] = {}
        for text in texts[:MOST_SUGGESTIONS]:
            term = as_term(self.task.target, text, self.task.target.morphology.word_class(text, source.word_class))
            found.setdefault(identity(self.task, term), term)
        return list(found.values())

    def shown_for(self, source: Term) -> Sequence[str]:
        """The candidates that the list's author saw."""
        return [text for row in self.rows_of(source) for text in self.listed.shown.get(row, ())]

    @cached_property
    def _by_unit(self) -> dict[int | None, list[str]]:
        found: dict[int | None, list[str]] = {}
        for text in self.listed.targets:
            found.setdefault(self.task.source.find(text), []).append(text)
        return found

    @cached_property
    def _by_key(self) -> dict[str, list[str]]:
        """The rows that no unit of the text has taken."""
        index = self.task.source
        found: dict[str, list[str]] = {}
        for unit, texts in self._by_unit.items():
            for text in texts if unit is None or not index.frequency[unit] else ():
                found.setdefault(phrase_key(index.language, text), []).append(text)
        return found


class TrustedList(NamedTuple):
    """A list of suggestions, and how far it is believed."""

    located: LocatedList
    trust: float  # from 0 to 1


class Suggestion(NamedTuple):
    """One translation that a list gives for a term."""

    term: Term
    origin: str  # the name of its list
    is_first: bool
    trust: float


def suggestions_for(lists: Sequence[TrustedList], source: Term) -> list[Suggestion]:
    """The term's suggestions, from each list in turn."""
    found = []
    for located, trust in lists:
        terms = located.of(source)
        if terms and squash(terms[0].text) in map(squash, located.shown_for(source)):
            trust *= _REPEATED
        found += [Suggestion(term, located.listed.name, place == 0, trust) for place, term in enumerate(terms)]
    return found


def identity(task: Task, target: Term) -> int | str:
    """A key that two terms share if they are one candidate."""
    return phrase_key(task.target.language, target.text) if target.unit is None else target.unit
