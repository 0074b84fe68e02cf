"""Tokens to a finished index."""

from extraction.languages.base import Language
from extraction.messages import InputError
from extraction.terms.grouping import group
from extraction.terms.index import TermIndex
from extraction.terms.repair import repair
from extraction.terms.spotting import spot
from extraction.terms.termhood import measure
from extraction.terms.variants import link_variants
from extraction.tokens import Tokens


def extract(tokens: Tokens, language: Language) -> TermIndex:
    if len(tokens):
        repair(tokens, language)
    first, last = spot(tokens, language)
    if not len(first):
        raise InputError(
            "The {language} documents hold no {language} words. Check their language.", language=language.name
        )
    index = group(tokens, language, first, last)
    index.variants = link_variants(index)
    index.measures = measure(index)
    return index
