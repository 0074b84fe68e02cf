"""The order of review: variants and acronyms stand with their base term."""

from collections.abc import Iterator, Mapping, Sequence

from extraction.spelling import squash
from extraction.terms.acronyms import acronyms
from extraction.terms.index import TermIndex
from extraction.terms.term import Term


def base_terms(index: TermIndex, terms: Sequence[Term]) -> dict[Term, Term]:
    """For each of the terms that is a variant or the acronym of another of them, that other."""
    by_unit = {term.unit: term for term in terms if term.unit is not None}
    listed = set(terms)
    bases = {}
    for variant, base, _ in index.variants:
        if variant in by_unit and base in by_unit:
            bases[by_unit[variant]] = by_unit[base]
    long_forms = acronyms(index).long_forms
    for term in terms:
        long_form = long_forms.get(squash(term.text))
        # "car" is no acronym, even where "CAR" is one.
        if long_form and long_form in listed and not term.text.islower():
            bases[term] = long_form
    return bases


def positions(terms: Sequence[Term], bases: Mapping[Term, Term]) -> list[int]:
    """Each term's place in the list, given them best first.

    A family stands where its best member would: the base, then its acronym, then its variants, best first.
    """
    variants: dict[Term, list[Term]] = {}
    for term in sorted(filter(bases.__contains__, terms), key=lambda term: not term.text.isupper()):
        variants.setdefault(bases[term], []).append(term)
    places: dict[Term, int] = {}

    def place(term: Term) -> None:
        if term not in places:
            places[term] = len(places)
            for variant in variants.get(term, ()):
                place(variant)

    for term in terms:
        *_, root = _ancestry(term, bases)
        place(root)
    return [places[term] for term in terms]


def _ancestry(term: Term, bases: Mapping[Term, Term]) -> Iterator[Term]:
    """The term, its base, that one's base, and so on. Links that go round in a circle are followed once."""
    seen = set()
    while term not in seen:
        yield term
        seen.add(term)
        term = bases.get(term, term)
