"""Rare misspellings of a corpus's frequent words."""

from collections import Counter
from collections.abc import Iterator, Mapping

from extraction.languages.base import Language
from extraction.languages.dictionary import listed_lemma
from extraction.spelling import unaccented
from extraction.terms.spotting.noise import is_english

_FEWEST = 3  # occurrences of the right spelling
_OUTNUMBERED = 4  # how many times as often the corpus has the right spelling
_SLIP = 0.1  # general text has misspellings too, up to this share of the right spelling
_SHORTEST = 6
_SHORTEST_WITH_A_GAP = 9  # a shorter word less one letter is too often another word: "cysteine" and "cystine"
_START, _END = 2, 2  # letters that must be right, since prefixes and endings tell words apart


def corrections(counts: Mapping[str, int], language: Language) -> dict[str, str]:
    """The right spelling of each misspelled word. `counts` has the occurrences of each lower-case word.

    A misspelling is no word of the language, and is one slip away from a word that the corpus has far more often.
    One letter for another is not taken for a slip: "sulfite" and "sulfate" are both right.
    """
    by_key: Counter[str] = Counter()
    for word, count in counts.items():
        by_key[language.word_key(word)] += count
    uses = {word: by_key[language.word_key(word)] for word in counts if len(word) >= _SHORTEST}
    frequent = sorted((word for word in uses if uses[word] >= _FEWEST), key=lambda word: (uses[word], word))
    meant = {slip: word for word in frequent for slip in (*_slips(word), unaccented(word)) if slip in uses}

    found = {}
    for word, count in uses.items():
        options = [meant.get(word, word), *_without_a_letter(word)]
        right = max(options, key=lambda option: uses.get(option, 0))
        if uses[right] >= max(_OUTNUMBERED * count, _FEWEST) and not _is_word(word, right, language):
            found[word] = right
    return {word: right for word, right in found.items() if right not in found}


def _slips(word: str) -> Iterator[str]:
    """The word with a letter left out, or with two letters swapped."""
    yield from _without_a_letter(word)
    for place in range(_START, len(word) - _END - 1):
        yield word[:place] + word[place + 1] + word[place] + word[place + 2 :]


def _without_a_letter(word: str) -> Iterator[str]:
    """The word less one of a double letter, and a long word less any inner letter."""
    for place in range(_START, len(word) - _END):
        is_double = word[place] in (word[place - 1], word[place + 1])
        if word[place].isalpha() and (is_double or len(word) >= _SHORTEST_WITH_A_GAP):
            yield word[:place] + word[place + 1 :]


def _is_word(word: str, rival: str, language: Language) -> bool:
    """Whether the dictionary has it, or general text has it too often for a slip of its rival, or it is English."""
    is_used = language.general_frequency(word) > _SLIP * language.general_frequency(rival)
    is_foreign = word != unaccented(rival) and is_english(word, language)
    return is_used or is_foreign or bool(listed_lemma(word, language.lemma_code or language.code))
