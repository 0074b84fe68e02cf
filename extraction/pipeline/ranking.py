"""A method's candidates for some terms."""

from collections.abc import Iterator, Sequence

from extraction.alignment.method import Candidate, Method
from extraction.terms.term import Term


def rank_terms(method: Method, terms: Sequence[Term]) -> Iterator[tuple[Term, list[Candidate]]]:
    """Each term with its candidates, best first."""
    return zip(terms, method.rank(terms), strict=True)


def attested_candidates(method: Method, terms: Sequence[Term]) -> list[list[str]]:
    """For each term, the texts of those of its candidates that the target corpus has, best first."""
    return [[one.text for one in candidates if one.is_attested] for candidates in method.rank(terms)]
