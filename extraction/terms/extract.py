"""Tokens to a finished index."""

from dataclasses import fields

from extraction.languages.base import Language
from extraction.messages import InputError
from extraction.terms.citation import with_citation_forms
from extraction.terms.grouping import group
from extraction.terms.index import TermIndex
from extraction.terms.repair import repaired
from extraction.terms.spotting import spot
from extraction.terms.termhood import measure
from extraction.terms.variants import link_variants
from extraction.tokens import Tokens


def extract(tokens: Tokens, language: Language, name: str = "") -> TermIndex:
    """`name` is the one that the index will be stored under."""
    written = tokens
    if len(tokens):
        tokens = repaired(tokens, language)
    first, last = spot(tokens, language)
    if not len(first):
        raise InputError(
            "The {language} documents hold no {language} words. Check their language.", language=language.name
        )
    units, usual = group(tokens, language, first, last)
    columns = {column.name: getattr(units, column.name) for column in fields(units)}
    variants = tuple(link_variants(units))
    index = TermIndex(**columns, variants=variants, measures=measure(units, variants), name=name)
    return with_citation_forms(index, usual, written)
