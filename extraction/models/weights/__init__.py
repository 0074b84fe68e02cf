"""The fitted weights: a file for each encoder, and one for none. `python -m benchmarks.fit` writes them."""

import json
from functools import cache
from pathlib import Path
from typing import TypedDict

from extraction.models.encoder import Encoder

_FOLDER = Path(__file__).parent
# Cosines are scaled by the project's own, so this encoder's weights also serve one that has none.
_STAND_IN = "paraphrase-multilingual-MiniLM-L12-v2"


class TermhoodWeights(TypedDict):
    """In log-odds, by the name of their measure."""

    words: dict[str, float]
    phrases: dict[str, float]


class FittedWeights(TypedDict):
    """The content of a file. Without an encoder, `termhood` weighs the corpus's measures; with one, it revises that."""

    termhood: TermhoodWeights
    ranking: dict[str, float]
    confidence: dict[str, float]
    set_by_reasoning: dict[str, dict[str, float | str]]  # for the reader: each one's weight and reason are in the code


def weights_file(encoder: Encoder | None) -> Path:
    """The file that holds the encoder's own weights, if they were fitted."""
    name = encoder.name.rpartition("/")[2] if encoder else "none"
    return _FOLDER / f"{name}.json"


def fitted_weights(encoder: Encoder | None) -> FittedWeights:
    """The weights to use with this encoder, or with none. Do not change them."""
    return read_weights(weights_file(encoder))


@cache
def read_weights(file: Path) -> FittedWeights:
    """The weights in the file, or the stand-in's if there is no such file."""
    found = file if file.exists() else _FOLDER / f"{_STAND_IN}.json"
    return json.loads(found.read_text())
