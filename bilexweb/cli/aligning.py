"""The steps of `bilex align` once both sides are indexed. Each process of the command has its own Alignment."""

from collections.abc import Sequence
from functools import cached_property
from itertools import chain
from operator import methodcaller

from bilexweb.cli.corpus import IndexedCorpus, with_progress
from bilexweb.cli.forking import Workers
from bilexweb.cli.reading import report
from extraction import pipeline
from extraction.alignment import methods
from extraction.alignment.combined import precompute, training
from extraction.alignment.method import Candidate, Method
from extraction.alignment.task import Task
from extraction.messages import Message
from extraction.models.encodings import SHARDS
from extraction.suggestions.lists import SuggestionList
from extraction.terms.term import Term
from extraction.terms.termhood.subject import termhood_of

Row = tuple[int, str, str, str, str, str]  # a candidate's columns in the output


class Alignment:
    def __init__(self, task: Task, sides: Sequence[IndexedCorpus], requested: Sequence[str]) -> None:
        self.unpaired, self.sides, self.requested = task, sides, requested
        self.is_combined = task.options.method == "combined"
        self.texts_to_encode = pipeline.texts_to_encode(task, chooses_terms=not requested)
        self._method: Method | None = None

    @cached_property
    def task(self) -> Task:
        """The other methods are as their papers have them, with no sentence pairs."""
        source, target = (side.infos for side in self.sides)
        return pipeline.with_sentence_pairs(self.unpaired, source, target) if self.is_combined else self.unpaired

    @cached_property
    def selection(self) -> pipeline.Selection:
        source, options = self.unpaired.source, self.unpaired.options
        termhood = termhood_of(source, self.unpaired.store, None if self.requested else self.unpaired.encodings)
        return pipeline.select_terms(source, 0 if self.requested else options.term_count, self.requested, (), termhood)

    @cached_property
    def blocks(self) -> list[Sequence[Term]]:
        return pipeline.in_blocks(self.selection.terms)

    def method(self, lists: Sequence[SuggestionList]) -> Method:
        """A command has one set of lists, so it is built once."""
        self._method = self._method or methods.build(self.task, suggestions=lists)
        return self._method

    def pair(self) -> None:
        pairs = self.task.sentence_pairs
        source, target = (side.names for side in self.sides)
        for pair in pairs.documents:
            if pair.origin != "file":
                report(f"Paired {source[pair.source]} with {target[pair.target]}")
        if pairs:
            report(f"Sentence pairs: {len(pairs)}")

    def precompute(self, step: str) -> None:
        precompute.STEPS[step](self.unpaired)

    def encode(self, shard: int) -> None:
        assert self.unpaired.encodings
        self.unpaired.encodings.store_shard(shard, self.texts_to_encode)

    def train(self, number: int, part: int) -> None:
        training.train_part(self.task, number, part)

    def rank(self, block: int, lists: Sequence[SuggestionList]) -> list[list[Row]]:
        ranked = self.method(lists).rank(self.blocks[block])
        return [[_row(rank, one) for rank, one in enumerate(candidates, 1)] for candidates in ranked]

    def describe(self, lists: Sequence[SuggestionList]) -> list[Message]:
        return pipeline.describe_suggestions(self.method(lists), lists, self.selection.terms)


def _row(rank: int, one: Candidate) -> Row:
    confidence = "" if one.confidence is None else f"{one.confidence:.3f}"
    evidence = "; ".join(map(str, one.reasons))
    return rank, one.text, f"{one.score:.4g}", confidence, evidence, "yes" if one.is_attested else "no"


def prepare(alignment: Alignment, workers: Workers[Alignment]) -> None:
    """Leaves in the store what every term's ranking needs."""
    steps = []
    if alignment.is_combined:
        steps += [methodcaller("pair"), *(methodcaller("precompute", step) for step in precompute.STEPS)]
    if alignment.texts_to_encode:
        steps += [methodcaller("encode", shard) for shard in range(SHARDS)]
    with_progress("Preparing", workers.run(steps), len(steps))
    for number in range(training.PASSES) if alignment.is_combined else ():
        report(f"Learning: pass {number + 1} of {training.PASSES}")
        list(workers.run(methodcaller("train", number, part) for part in range(training.PARTS)))


def rank(alignment: Alignment, workers: Workers[Alignment], lists: Sequence[SuggestionList]) -> dict[Term, list[Row]]:
    report(f"Ranking {len(alignment.selection.terms)} terms")
    for messages in workers.run([methodcaller("describe", lists)] if lists else []):
        for message in messages:
            report(message)
    blocks = alignment.blocks
    ranked = workers.run(methodcaller("rank", block, lists) for block in range(len(blocks)))
    return dict(zip(chain(*blocks), chain(*ranked), strict=True))
