"""Which terms' lists rest on the translation of another term."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache

from extraction.alignment.combined.implied import implied_links
from extraction.alignment.combined.proposers import proposers_for
from extraction.alignment.combined.training import train
from extraction.alignment.pairs import Pair
from extraction.alignment.task import Task
from extraction.terms.phrases import phrase_key
from extraction.terms.term import Term


def needed_for(task: Task) -> Callable[[Term], list[Term]]:
    """A function from a source term to those that it is built from, which must be translated first."""
    proposers = proposers_for(task)

    @cache
    def needs(source: Term) -> list[Term]:
        return list(dict.fromkeys(term for proposer in proposers for term in proposer.needs(task, source)))

    return needs


def affected_terms(task: Task, terms: Sequence[Term], decided: Iterable[str], surprises: Sequence[Pair]) -> set[Term]:
    """Those of `terms` that some decisions bear on. `decided` has the source texts of them all.

    A decision bears on its own term. One of the `surprises`, which went against the list, also bears on the words
    for which it implies another translation than their likeliest, and on whatever is built from either.
    """
    index, needs, model = task.source, needed_for(task), train(task)

    def identities(texts: Iterable[str]) -> set[int | str | None]:
        return {found for text in texts for found in (index.find(text), phrase_key(index.language, text))} - {None}

    def identity(term: Term) -> int | str:
        return phrase_key(index.language, term.text) if term.unit is None else term.unit

    own, changed = identities(decided), identities(source for source, _ in surprises)
    implied = implied_links(model, task.locate({"": surprises}).links, confirmed=True)
    changed.update(word for word, translation in implied if model.chances[[word]].argmax() != translation)

    @cache
    def has_changed(term: Term) -> bool:
        return identity(term) in changed or any(map(has_changed, needs(term)))

    return {term for term in terms if identity(term) in own or (changed and has_changed(term))}
