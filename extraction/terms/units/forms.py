"""How people write a unit, and which of those spellings stands for it."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from extraction.languages import tags
from extraction.languages.base import Language, singular_acronyms
from extraction.spelling import lower, squash
from extraction.tokens import Tokens, spread
from extraction.values import Integers

_COMMON_FORM = 0.04  # a smaller share of a unit's occurrences is most likely a slip


class Spelling(NamedTuple):
    """One way in which a unit is written and tagged."""

    text: str
    tags: str
    first: int  # the first token of one occurrence
    occurrences: int


class Description(NamedTuple):
    """The text that a unit is shown as, and all the ways in which it is written."""

    text: str
    usual: Spelling  # which the text comes from
    forms: dict[str, int]  # commonest first


def spellings_at(
    tokens: Tokens, language: Language, first: Integers, last: Integers, counts: Iterable[int]
) -> Iterator[Spelling]:
    """The spelling of each of these spans. `counts` has the occurrences that each stands for."""
    positions = spread(first, last + 1)[1]
    forms = [tokens.strings[form] for form in tokens.form[positions].tolist()]
    has_gap = (tokens.start[positions] > tokens.end[positions - 1]).tolist()
    letters = tokens.tag[positions].tobytes().decode()
    bounds = pairwise([0, *np.cumsum(last - first + 1).tolist()])
    for (start, end), token, count in zip(bounds, first.tolist(), counts, strict=True):
        text = forms[start]
        for place in range(start + 1, end):
            form = forms[place]
            keeps_gap = has_gap[place] and text[-1] != "'" and (language.spaced or (text[-1] + form[0]).isascii())
            text += " " + form if keeps_gap else form
        yield Spelling(text, letters[start:end], token, count)


def spelling_at(tokens: Tokens, language: Language, first: int, last: int, occurrences: int) -> Spelling:
    """The spelling of one span of tokens."""
    return next(spellings_at(tokens, language, np.array([first]), np.array([last]), [occurrences]))


def describe(tokens: Tokens, language: Language, spellings: list[Spelling]) -> Description:
    """The description of the unit with these spellings. Its text is the common one nearest to a dictionary's."""
    if len(spellings) == 1:
        (usual,) = spellings
        return Description(_shown(tokens, language, usual), usual, {usual.text: usual.occurrences})
    spellings = _of_main_class(spellings)
    forms: Counter[str] = Counter()
    for spelling in spellings:
        forms[spelling.text] += spelling.occurrences
    least = _COMMON_FORM * forms.total()
    common = [one for one in spellings if forms[one.text] >= least] or spellings
    usual = max(
        common, key=lambda one: (_citability(tokens, language, one), forms[one.text], one.occurrences, one.text)
    )
    commonest_first = sorted(forms.items(), key=lambda form: (-form[1], form[0]))
    return Description(_shown(tokens, language, usual), usual, dict(commonest_first))


def _of_main_class(spellings: list[Spelling]) -> list[Spelling]:
    """A verb and a noun may share a lemma; the unit is whichever of the two is commoner."""
    verbal = [spelling for spelling in spellings if spelling.tags == tags.VERB]
    others = [spelling for spelling in spellings if spelling.tags != tags.VERB]
    is_verb = sum(one.occurrences for one in verbal) > 3 * sum(one.occurrences for one in others)
    return verbal if is_verb else others


def _shown(tokens: Tokens, language: Language, usual: Spelling) -> str:
    """A verb or an adjective is shown as its lemma, if the tagger's lemma is a real word."""
    lemma = tokens.strings[tokens.lemma[usual.first]]
    if usual.tags in (tags.PARTICIPLE, tags.GERUND):
        lemma = language.plain_participle(usual.text)
    inflects = usual.tags in tags.VERBAL or usual.tags == tags.ADJECTIVE
    is_real = inflects and language.spaced and lower(lemma) in language.general_frequencies
    return lemma if is_real and usual.text.islower() else usual.text


def _citability(tokens: Tokens, language: Language, spelling: Spelling) -> tuple[bool, bool]:
    """How close a spelling is to a dictionary's. Only attested spellings are shown, so their words agree."""
    head = language.head_place(spelling.tags)
    written = tokens.strings[tokens.form[spelling.first + head]]
    form = squash(written)
    lemma = squash(tokens.strings[tokens.lemma[spelling.first + head]])
    if not language.inflection.keyed_by_lemma and spelling.tags != tags.ADJECTIVE:
        lemma = language.uninflected(form)
    is_declined = spelling.tags[0] == tags.ADJECTIVE and head > 0
    has_ending = not is_declined or spelling.text.partition(" ")[0].endswith(language.term_rules.citation_ending)
    return has_ending, (form == lemma and written == singular_acronyms(written)) or not language.spaced
