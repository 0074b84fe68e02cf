"""Source terms in the spelling that reviewers gave them."""

from collections.abc import Iterable
from dataclasses import replace

from bilexweb.runs.models import Respelling
from extraction.spelling import squash
from extraction.terms.index import TermIndex
from extraction.terms.phrases import look_up, phrase_key, unattested
from extraction.terms.term import Term


def is_other_term(index: TermIndex, term: Term, text: str) -> bool:
    """Whether the documents have the text as something else than the term. If not, it can be a spelling of it."""
    found = look_up(index, text, loosely=False)
    if found is None:
        return False
    if found.unit is not None:
        return found.unit != term.unit
    return phrase_key(index.language, found.text) != phrase_key(index.language, term.text)


class Respellings:
    """A project's respellings, oldest first, located in its source documents. A term's latest one counts."""

    def __init__(self, index: TermIndex, respellings: Iterable[Respelling]) -> None:
        self._index = index
        self._texts: dict[Term, list[str]] = {}
        for respelling in respellings:
            term = look_up(index, respelling.original)
            if term and not is_other_term(index, term, respelling.text):
                self._texts.setdefault(term, []).append(respelling.text)

    @property
    def terms(self) -> list[Term]:
        """The terms that were respelled."""
        return list(self._texts)

    def text_of(self, term: Term) -> str:
        return self._texts.get(term, [term.text])[-1]

    def keys_of(self, term: Term) -> list[str]:
        """Of all the spellings that it was given, since a decision may be filed under an earlier one."""
        return [squash(text) for text in self._texts.get(term, ())]

    def to_rank(self, term: Term) -> Term:
        """What to find candidates for. A spelling that the documents lack borrows the term's occurrences."""
        text = self.text_of(term)
        if text == term.text or (term.unit is not None and self._index.find(text, loosely=False) == term.unit):
            return term
        written = unattested(self._index, text, term.word_class)
        has_same_shape = (written.length, len(written.tags)) == (term.length, len(term.tags))
        tags = term.tags if has_same_shape else written.tags
        return replace(written, tags=tags, forms=term.forms, first=term.first, last=term.last)
