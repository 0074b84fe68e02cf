"""Tagged text to a finished index."""

from dataclasses import fields, replace

from extraction.languages.base import Language
from extraction.messages import InputError
from extraction.parallel import release_memory
from extraction.terms.citation.citing import with_citation_forms
from extraction.terms.index import TermIndex
from extraction.terms.spotting.fragments import without_fragments
from extraction.terms.spotting.merging import Pieces, merge
from extraction.terms.spotting.pieces import read_piece
from extraction.terms.termhood.measures import measure
from extraction.terms.units.grouping import group
from extraction.terms.units.variants import link_variants
from extraction.tokens import Tokens


def extract(tokens: Tokens, language: Language, name: str = "") -> TermIndex:
    """The index of tokens that are read as one piece. `name` is the one that it will be stored under."""
    piece = read_piece(tokens, language)
    return index_pieces(lambda: [(0, piece)], language, name)


def index_pieces(pieces: Pieces, language: Language, name: str) -> TermIndex:
    """The index of a corpus of one piece or more. Raises InputError if it holds no words."""
    merged = merge(pieces)
    if not len(merged.occurrences.unit):
        raise InputError(
            "The {language} documents hold no {language} words. Check their language.", language=language.name
        )
    merged = without_fragments(merged)
    units, usual = group(merged, language)
    columns = {column.name: getattr(units, column.name) for column in fields(units)}
    variants = tuple(link_variants(units))
    index = TermIndex(**columns, variants=variants, measures=measure(units, variants), name=name)
    del units  # with all that it has worked out, which the index would not share
    release_memory()
    return with_citation_forms(index, usual, replace(merged.tokens, form=merged.written))
