"""Finding the spans of a token stream that match a language's patterns."""

import re

import numpy as np

from extraction.languages import tags
from extraction.languages.base import Language
from extraction.tokens import Tokens
from extraction.values import Integers

MOST_CONTENT_WORDS = 5
_MOST_TOKENS = 9  # of seven bits each, to fit one integer


def spot(tokens: Tokens, language: Language) -> tuple[Integers, Integers]:
    """First and last token of every content word and every match, nested ones included."""
    pattern = re.compile("|".join(f"(?:{pattern})" for pattern in language.term_rules.patterns))
    usable = np.append(tokens.tagged("".join(set(re.findall("[A-Z]", pattern.pattern)))), False)
    sentence = np.append(tokens.sentence, -1)
    # "diabète de type" is never a term where "2" follows.
    is_digit = np.array([string.isdigit() for string in tokens.strings], bool)
    is_numbered = np.append(is_digit[tokens.form] & tokens.tagged(tags.NAME), False)
    firsts = [np.flatnonzero(tokens.tagged(tags.CONTENT))]
    lasts = [firsts[0]]
    first = np.flatnonzero(usable)
    code = tokens.tag[first].astype(np.int64)
    for size in range(2, _MOST_TOKENS + 1):
        grows = usable[first + size - 1] & (sentence[first + size - 1] == sentence[first])
        first = first[grows]
        code = code[grows] * 128 + tokens.tag[first + size - 1]
        # Few tag sequences are distinct, so the expression runs once for each of those.
        _, example, kind = np.unique(code, return_index=True, return_inverse=True)
        sequences = (tokens.tag[start : start + size].tobytes().decode() for start in first[example])
        matches = np.array([_is_term(sequence, pattern) for sequence in sequences], bool)
        firsts.append(first[matches[kind] & ~is_numbered[first + size]])
        lasts.append(firsts[-1] + size - 1)
    return np.concatenate(firsts).astype(np.int32), np.concatenate(lasts).astype(np.int32)


def _is_term(sequence: str, pattern: re.Pattern[str]) -> bool:
    return bool(pattern.fullmatch(sequence)) and sum(tag in tags.WORDS for tag in sequence) <= MOST_CONTENT_WORDS
