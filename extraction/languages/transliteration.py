"""Cyrillic, Greek and the rarer Latin letters, spelled as English and French spell the words that they share."""

import re

from extraction.languages.base import pairs
from extraction.spelling import unaccented

# Not a standard romanisation: "ц" is the "c" of "cycle", and "φ" the "ph" of "phase".
_LETTERS = dict(
    pairs("""
        кс>x дж>j ье>ie а>a б>b в>v г>g ґ>g д>d е>e є>e ж>j з>z ѕ>z и>i і>i ј>i к>k л>l љ>l м>m н>n њ>n о>o п>p р>r с>s
        т>t у>u ф>f х>ch ц>c ч>ch џ>j ш>sh щ>sh ъ> ы>i ь> э>e ю>u я>ia
        ου>u αυ>au ευ>eu αι>e οι>e ει>i γγ>ng γκ>nc α>a β>b γ>g δ>d ε>e ζ>z η>e θ>th ι>i κ>k λ>l μ>m ν>n ξ>x ο>o π>p
        ρ>r σ>s ς>s τ>t υ>y φ>ph χ>ch ψ>ps ω>o
        ł>l ø>o ı>i đ>d ð>d þ>th
    """)
)
_LETTER = re.compile("|".join(sorted(_LETTERS, key=len, reverse=True)))


def transliterate(text: str) -> str:
    """A lower-case text in plain Latin letters: "генератор" gives "generator"."""
    return _LETTER.sub(lambda match: _LETTERS[match[0]], unaccented(text))
