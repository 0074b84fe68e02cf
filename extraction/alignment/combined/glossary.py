"""The translations of the words and shorter terms that other terms are built from."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from extraction.alignment.task import Task
from extraction.languages import tags
from extraction.similarity import row_of
from extraction.terms.phrases import unattested
from extraction.terms.term import NO_UNIT, Term

_FRAGMENT = 0.7  # see termhood.py; "axis wind" only ever occurs inside longer terms


class Translation(NamedTuple):
    """A candidate that is worth building with."""

    term: Term
    strength: float  # from 0 to 1


Glossary = Mapping[Term, Sequence[Translation]]  # best first


def parts_of(task: Task, source: Term) -> dict[int, Term]:
    """The term's words and known sub-terms, and the nouns of its relational adjectives, by their parts' numbers."""
    index, parts = task.source, task.source_parts
    size = len(parts.term_atoms(source))
    units = [part for part, start, end in parts.segments(source) if end - start < size and part < len(index)]
    units += [noun for unit in units for noun in row_of(parts.nouns, unit)[0].tolist() if len(parts.atoms(noun)) < size]
    found = {unit: index.term(unit) for unit in units if index.length[unit] == 1 or _is_sub_term(task, unit)}
    for word, lemma in zip(source.words, source.lemmas, strict=True):
        if word == NO_UNIT and source.length > 1:
            term = unattested(index, lemma, tags.NAME)
            found[parts.part_of(term)] = term
    return found


def _is_sub_term(task: Task, unit: int) -> bool:
    return task.source.measures["fragment"][unit] < _FRAGMENT or bool(task.listed.of_unit(unit))
