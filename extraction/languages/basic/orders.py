"""The word orders of noun phrases. Each gives a language its patterns, its variants and its ways to build a term."""

from typing import NamedTuple

from extraction.languages.base import VariantRule
from extraction.languages.grammar import Construction


class Order(NamedTuple):
    """What follows from the order of the words in a noun phrase.

    In a construction, "{of}" stands for the language's word for "of".
    """

    head_first: bool  # before the nouns that modify it
    adjectives_follow: bool
    patterns: tuple[str, ...]
    variant_rules: tuple[VariantRule, ...]
    constructions: tuple[Construction, ...]


_ADVERB = Construction("R", "{modifier} {head}", 1, head="A")
_ADJECTIVE_FIRST = Construction("A", "{modifier} {head}", 1)
_NAME_FIRST = Construction("E", "{modifier} {head}", 1)
_NAME_LAST = Construction("E", "{head} {modifier}", 1)
_FOLLOWING_VARIANTS = (
    VariantRule("coordination", "(N)[AK]C([AK])", (1, 2)),
    VariantRule("coordination", "(N[AK])C[AK]", (1,)),
    VariantRule("modification", "(N)[AK]+(P?D?[NE].*)", (1, 2)),
    VariantRule("modification", "(N[AKN]|NPD?N)[AK]", (1,)),
    VariantRule("modification", "(N)[AK]([AK])", (1, 2)),
)
_LEADING_VARIANTS = (
    VariantRule("coordination", "(A)CA(N)", (1, 2)),
    VariantRule("coordination", "AC(AN)", (1,)),
    VariantRule("modification", "[AK]([AKN]N|NPD?N)", (1,)),
    VariantRule("modification", "(NP?D?)A(N)", (1, 2)),
)
_NOMINAL = "A?N[AKNE]{0,3}"

# "velocidad nominal del viento"
LINKED = Order(
    head_first=True,
    adjectives_follow=True,
    patterns=(f"{_NOMINAL}(?:PD?(?:{_NOMINAL}|E{{1,2}})){{0,2}}", "N[AK]C[AK]"),
    variant_rules=_FOLLOWING_VARIANTS,
    constructions=(
        Construction("A", "{head} {modifier}", 0.98),
        Construction("A", "{modifier} {head}", 0.02),
        Construction("N", "{head} {of} {modifier}", 0.65),
        Construction("N", "{head} {of} {the} {modifier}", 0.27),
        Construction("N", "{head} {of} {modifiers}", 0.05),
        Construction("N", "{head} {modifier}", 0.03),
        Construction("E", "{head} {modifier}", 0.55),
        Construction("E", "{head} {of} {modifier}", 0.45),
        _ADVERB,
    ),
)
# "prędkość znamionowa wiatru"
HEAD_FIRST = Order(
    head_first=True,
    adjectives_follow=True,
    patterns=("[AK]?N[AK]{0,2}(?:P?(?:A?N[AK]?|E)){0,2}", "N[AK]C[AK]"),
    variant_rules=_FOLLOWING_VARIANTS,
    constructions=(
        Construction("A", "{head} {modifier}", 0.85),
        Construction("A", "{modifier} {head}", 0.15),
        Construction("N", "{head} {genitive}", 1),
        _NAME_LAST,
        _ADVERB,
    ),
)
# "номинальная скорость ветра"
GENITIVE_LAST = Order(
    head_first=True,
    adjectives_follow=False,
    patterns=("[AK]{0,3}N(?:P?D?(?:[AK]{0,2}N|E)){0,2}", "ACAN"),
    variant_rules=_LEADING_VARIANTS,
    constructions=(_ADJECTIVE_FIRST, Construction("N", "{head} {genitive}", 1), _NAME_LAST, _ADVERB),
)
# "номинална скорост на вятъра"
LINK_LAST = GENITIVE_LAST._replace(
    patterns=("[AK]{0,3}NE?(?:P(?:[AK]{0,2}N|E)){0,2}", "ACAN"),
    constructions=(_ADJECTIVE_FIRST, Construction("N", "{head} {of} {modifier}", 1), _NAME_LAST, _ADVERB),
)
# "nominalus vėjo greitis", "anma rüzgâr hızı"
HEAD_LAST = Order(
    head_first=False,
    adjectives_follow=False,
    patterns=("[ANEK]{1,3}N", "[AN]C[AN]N"),
    variant_rules=(*_LEADING_VARIANTS[:3], VariantRule("modification", "([AN])[AN](N)", (1, 2))),
    constructions=(_ADJECTIVE_FIRST, Construction("N", "{genitive} {possessed}", 1), _NAME_FIRST, _ADVERB),
)
# "nominell vindhastighet"
COMPOUNDING = Order(
    head_first=False,
    adjectives_follow=False,
    patterns=("[AK]{1,2}N", "[AK]?NPD?A?[NE]", "EN", "ACAN"),
    variant_rules=(*_LEADING_VARIANTS, VariantRule("permutation", "(N)PD?(N)", (2, 1))),
    constructions=(
        Construction("A", "{modifier} {head}", 0.9),
        Construction("A", "{modifier}{+}{head}", 0.1),
        Construction("N", "{modifier}{+}{head}", 1),
        Construction("E", "{modifier}-{head}", 1),
        _ADVERB,
    ),
)
# "tuulen nimellisnopeus"
COMPOUND_OR_GENITIVE = HEAD_LAST._replace(
    constructions=(
        *(one for one in COMPOUNDING.constructions if one.modifier != "N"),
        Construction("N", "{modifier}{+}{head}", 0.8),
        Construction("N", "{genitive} {possessed}", 0.2),
    )
)
