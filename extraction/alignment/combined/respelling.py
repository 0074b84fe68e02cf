"""How the target language would spell a source word, learned from the dictionary's cognates and the corpora's own."""

import zlib
from collections.abc import Iterator, Sequence
from itertools import chain, islice

from rapidfuzz.distance import Indel

from extraction.alignment.cognate import Cognate, comparable
from extraction.alignment.pairs import Link, Pair
from extraction.alignment.published.transducer import FEWEST_PAIRS
from extraction.alignment.rewriting import Rewriter
from extraction.alignment.task import Task
from extraction.languages.base import Language
from extraction.spelling import unaccented
from extraction.store import cached, name_for
from extraction.values import once

_MOST_PAIRS = 1500
_SHORTEST = 5
_ALIKE = 0.65
_OUTPUTS = 5

Outputs = Sequence[tuple[str, float]]  # spellings with their probabilities, best first


@once
def close_cognates(task: Task) -> frozenset[Link]:
    name = name_for("models", "cognates", task.source.name, task.target.name)
    record = cached(task.store, name, lambda: {"links": sorted(Cognate(task).close_links())})
    return frozenset((source, target) for source, target in record["links"])


@once
def rewriter(task: Task) -> Rewriter:
    def train() -> Rewriter:
        pairs = list(islice(_alike_pairs(task), _MOST_PAIRS))
        return Rewriter.trained_on(pairs if len(pairs) >= FEWEST_PAIRS else [])

    name = name_for("models", "rewriter", task.source.name, task.target.name, task.knowledge.dictionaries)
    return Rewriter.from_record(cached(task.store, name, lambda: train().to_record()))


def respelled(task: Task, words: Sequence[str]) -> Sequence[Outputs]:
    """For each source word. Across scripts the spellings are `comparable` ones, and no words."""
    return rewriter(task).search([_spelling(task, word, task.source.language) for word in words], _OUTPUTS)


def comparably_respelled(task: Task, words: Sequence[str]) -> list[str]:
    """For each source word, its likeliest spelling in the form that `comparable` gives to the target's words."""
    known = _comparably_respelled(task)
    new = [word for word in words if word not in known]
    outputs = rewriter(task).likeliest([_spelling(task, word, task.source.language) for word in new])
    if not task.across_scripts:
        outputs = [comparable(word, task.target.language, False) for word in outputs]
    known.update(zip(new, outputs, strict=True))
    return [known[word] for word in words]


@once
def _comparably_respelled(task: Task) -> dict[str, str]:
    return {}


def _spelling(task: Task, word: str, language: Language) -> str:
    return comparable(word, language, task.by_sound) if task.across_scripts else word.lower()


def _alike_pairs(task: Task) -> Iterator[Pair]:
    """The dictionaries' pairs that are spelled alike, in an order that favours none; then those of the corpora."""
    listed = {pair for pair in task.knowledge.pairs() if "".join(pair).isalpha()}
    shuffled = sorted(listed, key=lambda pair: (zlib.crc32("\t".join(pair).encode()), pair))
    for source, target in chain(shuffled, _corpus_pairs(task)):
        ours, theirs = _spelling(task, source, task.source.language), _spelling(task, target, task.target.language)
        if len(ours) >= _SHORTEST and Indel.normalized_similarity(unaccented(ours), unaccented(theirs)) >= _ALIKE:
            yield ours, theirs


def _corpus_pairs(task: Task) -> Iterator[Pair]:
    for source, target in sorted(close_cognates(task)):
        if task.source.word_classes[source] == task.target.word_classes[target]:
            yield task.source.texts[source], task.target.texts[target]
