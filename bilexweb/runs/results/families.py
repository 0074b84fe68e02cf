"""The order of review: the best distinct concepts first, each acronym with its full form."""

import math
from collections.abc import Mapping, Sequence

from extraction.spelling import is_acronym, squash
from extraction.terms.index import TermIndex
from extraction.terms.term import Term

# A term's merit is in log-odds of termhood. These are set by reasoning, and were checked on real lists.
_SUREST = 0.99  # beyond this termhood, a term gains nothing
_FREQUENCY_WEIGHT, _FREQUENT = 0.3, 30  # a term that is used often is worth an entry sooner, up to a point
_SEEN_ONCE = 2.0  # typos and chance phrases are mostly among these
_VARIANT_WEIGHT = 0.5  # a variant owes its termhood to its base, the more so the rarer it is beside it


def base_terms(index: TermIndex, terms: Sequence[Term]) -> dict[Term, Term]:
    """For each of the terms that is a variant or the acronym of another of them, that other."""
    by_unit = {term.unit: term for term in terms if term.unit is not None}
    listed = set(terms)
    bases = {}
    for variant, base, _ in index.variants:
        if variant in by_unit and base in by_unit:
            bases[by_unit[variant]] = by_unit[base]
    long_forms = index.acronyms.long_forms
    for term in terms:
        long_form = long_forms.get(squash(term.text))
        # "car" is no acronym, even where "CAR" is one.
        if long_form and long_form in listed and not term.text.islower():
            bases[term] = long_form
    return bases


def merit(term: Term, termhood: float, base: Term | None) -> float:
    """How soon a reviewer should meet the term: its termhood, less for a rare term and for a rare variant of a base."""
    chance = min(max(termhood, 1e-9), _SUREST)
    frequency = max(term.frequency, 1)
    value = math.log(chance / (1 - chance)) + _FREQUENCY_WEIGHT * math.log(min(frequency, _FREQUENT))
    if frequency == 1:
        value -= _SEEN_ONCE
    if base and base.frequency > frequency:
        value -= _VARIANT_WEIGHT * math.log(base.frequency / frequency)
    return value


def positions(termhood: Mapping[Term, float], requested: Sequence[Term], bases: Mapping[Term, Term]) -> dict[Term, int]:
    """Each term's place in the list: those with a `termhood` by their merit, and then those only `requested`.

    An acronym follows its full form, and the two stand where the better of them would.
    """
    by_merit = sorted(termhood, key=lambda term: -merit(term, termhood[term], bases.get(term)))
    terms = [*by_merit, *requested]
    groups: dict[Term, list[Term]] = {}
    for term in terms:
        base = bases.get(term)
        if base and is_acronym(term.text) and not is_acronym(base.text):
            groups.setdefault(base, [base]).append(term)
        else:
            groups.setdefault(term, [term])
    return {term: place for place, term in enumerate(term for group in groups.values() for term in group)}
