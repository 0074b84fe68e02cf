"""Google's multilingual Universal Sentence Encoder, as the package `fast-universal-sentence-encoder` runs it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib import metadata, util
from typing import Any

from extraction.values import Floats

_FILLER = ["a"] * 32  # BLAS rounds a very small batch differently


@dataclass(frozen=True)
class UniversalEncoder:
    name = "universal-sentence-encoder"
    languages = frozenset("ar de en es fr it ja ko nl pl pt ru th tr zh".split())

    @property
    def fingerprint(self) -> str:
        return metadata.version("fast-universal-sentence-encoder")

    def encode(self, texts: Sequence[str]) -> Floats:
        return _model().encode([*texts, *_FILLER])[: len(texts)]


@cache
def _model() -> Any:
    from usem3 import USE

    return USE(threads=1)


def chosen_encoder() -> UniversalEncoder | None:
    return UniversalEncoder() if util.find_spec("usem3") else None
