"""Tagging Japanese with Sudachi."""

import hashlib
import re
from collections.abc import Iterator
from functools import cache, cached_property
from itertools import groupby
from typing import Any

from extraction.languages import tags
from extraction.languages.ja import FUNCTION_WORDS
from extraction.languages.segmenter import LONGEST_TOKEN
from extraction.languages.tagger import Tagger, Token, extra_folder
from extraction.spelling import lower

_HEADER = 512  # bytes at the start of a dictionary, which hold its version and the time it was built
_PART = r"(?:「[^「」\n]{0,200}」|（[^（）\n]{0,200}）|[^。．！？!?\n])"
# A full stop inside brackets or quotes ends the sentence only if they close there, and no particle follows.
_CLOSED = r"(?<=[。．！？][」）])(?![ぁ-ゖ、。])"
# The length bounds a text without any full stop.
_SENTENCE = re.compile(rf"{_PART}(?:(?!{_CLOSED}){_PART}){{0,999}}(?:[。．！？!?]+[」』）)”]*)?")
_BY_CLASS = {
    "名詞": tags.NOUN,
    "形状詞": tags.ADJECTIVE,
    "形容詞": tags.ADJECTIVE,
    "動詞": tags.VERB,
    "副詞": tags.ADVERB,
    "接頭辞": tags.PREFIX,
    "接尾辞": tags.SUFFIX,
    "補助記号": tags.BREAK,
    "記号": tags.BREAK,
}


class JapaneseTagger(Tagger):
    """Tags Japanese in Sudachi's shortest units, so that a dictionary may know the parts of a compound."""

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the header of Sudachi's dictionary."""
        extra_folder("sudachipy", self.language)
        with (extra_folder("sudachidict_core", self.language) / "resources" / "system.dic").open("rb") as dictionary:
            return f"Sudachi {hashlib.sha256(dictionary.read(_HEADER)).hexdigest()[:16]}"

    @cached_property
    def _analyser(self) -> Any:
        self.check()
        import sudachipy

        return sudachipy.Dictionary().tokenizer(mode="A")

    def __call__(self, text: str) -> Iterator[list[Token]]:
        for sentence in _SENTENCE.finditer(text):
            tokens = (
                Token(
                    sentence.start() + unit.begin(),
                    sentence.start() + unit.end(),
                    lower(unit.normalized_form()),  # one width, and one of a word's spellings
                    _tag_of(unit.surface(), unit.dictionary_form(), unit.part_of_speech()),
                )
                for unit in self._analyser.tokenize(sentence.group())
                if unit.surface().strip()
            )
            runs = groupby(tokens, lambda token: token.end - token.start > LONGEST_TOKEN)
            yield from (list(run) for is_too_long, run in runs if not is_too_long)


@cache
def _tag_of(form: str, base: str, classes: tuple[str, ...]) -> str:
    if form == "の":
        return tags.LINK
    if form == "な" and classes[0] == "助動詞":
        return tags.ARTICLE  # joins an adjective to its noun and, like an article, is no part of the key
    if form in ("と", "や", "および", "及び"):
        return tags.AND
    if form == "的":
        return tags.SUFFIX
    if base in FUNCTION_WORDS or classes[1] == "助動詞語幹":
        return tags.FUNCTION
    if classes[1] == "数詞":
        return tags.NUMBER
    if not any(map(str.isalpha, form)):
        return tags.BREAK
    tag = _BY_CLASS.get(classes[0], tags.FUNCTION)
    if tag == tags.NOUN and (classes[1] == "固有名詞" or lower(form).isascii()):
        return tags.NAME
    return tag


TAGGER = JapaneseTagger
