"""The plan of a run: rounds of steps. The command executes it with its own processes, and the server with Celery.

A run indexes each side, aligns the two, and ranks. The steps of a round go side by side, in any processes, and a
round starts when the one before is done. A step leaves its result in the store, so doing it twice does no harm.
"""

from collections.abc import Container, Iterator, Sequence
from enum import StrEnum
from typing import Any, NamedTuple

from extraction.alignment.combined import precompute, training
from extraction.languages import get_language
from extraction.models.encodings import SHARDS
from extraction.pipeline.corpus import CorpusFiles
from extraction.pipeline.workspace import Corpora
from extraction.terms.spotting.pieces import PIECE_CHARACTERS, in_pieces
from extraction.terms.term import Term
from extraction.tokens import chunk_name, corpus_chunks

_WORDS_PER_STEP = 12_000  # to tag
_SURELY_ONE_PIECE = PIECE_CHARACTERS // 10  # words
_TERMS_PER_BLOCK = 250


class Stage(StrEnum):
    """What a round is for, as its progress is shown."""

    TAGGING = "tagging"
    EXTRACTING = "extracting"
    PREPARING = "pairing"  # its name in the API
    SELECTING = "selecting"
    LEARNING = "learning"
    RANKING = "ranking"


class Step(NamedTuple):
    """A call of one method of a CorpusFiles or a Workspace. The arguments are JSON values, so it can be stored."""

    name: str
    arguments: dict[str, Any]

    def do(self, state: object) -> Any:
        """What the method of this CorpusFiles or Workspace returns."""
        return getattr(state, self.name)(**self.arguments)


class Round(NamedTuple):
    """Steps that do not depend on each other. There may be none."""

    stage: str  # a Stage, or one that an executor adds
    steps: list[Step]


def step(name: str, **arguments: object) -> Step:
    """The step that calls this method with these arguments."""
    return Step(name, arguments)


def indexing_rounds(corpus: CorpusFiles) -> list[Round]:
    """The three rounds that leave one side's index in the store. They have no steps if it is there, or is empty."""
    is_missing = bool(corpus.side["documents"]) and not corpus.store.has(corpus.side["index"])
    return [
        Round(Stage.TAGGING, list(_tagging_steps(corpus)) if is_missing else []),
        Round(Stage.EXTRACTING, _piece_steps(corpus) if is_missing else []),
        Round(Stage.EXTRACTING, [step("extract")] if is_missing else []),
    ]


def alignment_rounds(corpora: Corpora, learns: bool = True) -> list[Round]:
    """The rounds that choose the terms, and store what their ranking needs. The first only needs the indexes.

    A run that `learns` nothing leaves the training out, as an evaluation trains without its reference terms.
    Without target documents, there is nothing to pair or to learn.
    """
    learns = learns and corpora.is_trained
    # The longest come first, so that the processes finish together.
    preparing = [step("pair")] if corpora.is_paired else []
    preparing += [step("prepare", step=name) for name in precompute.STEPS if learns]
    preparing += [step("encode", shard=number) for number in range(SHARDS) if corpora.encoder]
    if not learns:
        return [Round(Stage.PREPARING, preparing), selecting_round()]
    passes = [
        Round(Stage.LEARNING, [step("learn", number=number, part=part) for part in range(training.PARTS)])
        for number in range(training.PASSES)
    ]
    passes[0].steps[:0] = selecting_round().steps  # the training does not wait for the selection
    return [Round(Stage.PREPARING, preparing), *passes]


def selecting_round() -> Round:
    """The round that chooses the terms. It is all that precedes the ranking if an earlier run has stored the rest."""
    return Round(Stage.SELECTING, [step("select")])


def ranking_round(terms: Sequence[Term], kept: Container[Term] = ()) -> Round:
    """The round that ranks the selected terms, but for the `kept` ones. It has at least one step.

    Each step has the `places` of a block of terms. Words come first, since a process keeps them for its phrases.
    """
    places = [place for place, term in enumerate(terms) if term not in kept]
    places.sort(key=lambda place: terms[place].length > 1)
    starts = range(0, len(places) or 1, _TERMS_PER_BLOCK)
    steps = [step("rank", places=places[start : start + _TERMS_PER_BLOCK], is_first=not start) for start in starts]
    return Round(Stage.RANKING, steps)


def _tagging_steps(corpus: CorpusFiles) -> Iterator[Step]:
    """Steps for the chunks that are not tagged yet. A large document is spread over steps, and small ones share one."""
    language = get_language(corpus.side["language"])
    parts: list[tuple[str, int]] = []
    words = 0.0
    for document in corpus.side["documents"]:
        for number, digest in enumerate(document["chunks"]):
            if not corpus.store.has(chunk_name(digest, language)):
                parts.append((document["file"], number))
                words += document["words"] / len(document["chunks"])
            if words >= _WORDS_PER_STEP:
                yield step("tag", parts=parts)
                parts, words = [], 0
    if parts:
        yield step("tag", parts=parts)


def _piece_steps(corpus: CorpusFiles) -> list[Step]:
    """A step for each piece, if there are several. A small side is not even read here: `extract` does what is left."""
    if sum(document["words"] for document in corpus.side["documents"]) < _SURELY_ONE_PIECE:
        return []
    starts = [piece[0][:2] for piece in in_pieces(corpus_chunks(corpus.texts))]
    return [step("read_piece", document=document, offset=offset) for document, offset in starts if len(starts) > 1]
