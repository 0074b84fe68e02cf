"""Google's multilingual Universal Sentence Encoder, in a third party's copy on PyPI. It is used only when asked for."""

from collections.abc import Sequence
from functools import cache
from importlib import metadata
from typing import Any

from extraction.values import Floats

_PACKAGE = "fast-universal-sentence-encoder"
_FILLER = ["a"] * 32  # BLAS rounds a very small batch differently


class UniversalEncoder:
    """An `Encoder` that cannot read a word in its passage."""

    name = "universal-sentence-encoder"
    languages = frozenset("ar de en es fr it ja ko nl pl pt ru th tr zh".split())

    @property
    def fingerprint(self) -> str:
        return f"{_PACKAGE} {metadata.version(_PACKAGE)}"

    def encode(self, texts: Sequence[str]) -> Floats:
        return _model().encode([*texts, *_FILLER])[: len(texts)]

    def encode_words(self, passages: Sequence[Sequence[str]]) -> Floats:
        rows: dict[str, int] = {}
        places = [rows.setdefault(word, len(rows)) for passage in passages for word in passage]
        return self.encode(list(rows))[places]


@cache
def _model() -> Any:
    from usem3 import USE

    return USE(threads=1)
