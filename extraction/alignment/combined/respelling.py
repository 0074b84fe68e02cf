"""How the target language would spell a source word, learned from the dictionary's cognates and the corpora's own."""

import zlib
from collections.abc import Iterator, Sequence
from itertools import chain, islice

from rapidfuzz.distance import Indel

from extraction.alignment.pairs import Link, Pair
from extraction.alignment.published.transducer import FEWEST_PAIRS
from extraction.alignment.rewriting import Rewriter
from extraction.alignment.spellings import comparable
from extraction.alignment.task import Task
from extraction.languages.base import Language
from extraction.spelling import unaccented
from extraction.store import cached, name_for

_MOST_PAIRS = 1500
_SHORTEST = 5
_ALIKE = 0.65
_OUTPUTS = 5

Outputs = Sequence[tuple[str, float]]  # spellings with their probabilities, best first


class Respeller:
    """Rewrites source words letter by letter. `cognates` are the corpora's own pairs to learn from."""

    def __init__(self, task: Task, cognates: frozenset[Link]) -> None:
        self._task, self._cognates = task, cognates
        self._likeliest: dict[str, str] = {}
        name = name_for("models", "rewriter", task.source.name, task.target.name, task.knowledge.dictionaries)
        self._rewriter = Rewriter.from_record(cached(task.store, name, lambda: self._trained().to_record()))

    def outputs(self, words: Sequence[str]) -> Sequence[Outputs]:
        """The likely spellings of each source word. Across scripts they are `comparable` ones, and no words."""
        return self._rewriter.search([self._spelling(word, self._task.source.language) for word in words], _OUTPUTS)

    def likeliest(self, words: Sequence[str]) -> list[str]:
        """For each source word, its likeliest spelling in the form that `comparable` gives to the target's words."""
        new = [word for word in words if word not in self._likeliest]
        outputs = self._rewriter.likeliest([self._spelling(word, self._task.source.language) for word in new])
        if not self._task.spellings.across_scripts:
            outputs = [comparable(word, self._task.target.language, False) for word in outputs]
        self._likeliest.update(zip(new, outputs, strict=True))
        return [self._likeliest[word] for word in words]

    def _trained(self) -> Rewriter:
        pairs = list(islice(self._alike_pairs(), _MOST_PAIRS))
        return Rewriter.trained_on(pairs if len(pairs) >= FEWEST_PAIRS else [])

    def _spelling(self, word: str, language: Language) -> str:
        return (
            comparable(word, language, self._task.spellings.by_sound)
            if self._task.spellings.across_scripts
            else word.lower()
        )

    def _alike_pairs(self) -> Iterator[Pair]:
        """The dictionaries' pairs that are spelled alike, in an order that favours none; then those of the corpora."""
        task = self._task
        listed = {pair for pair in task.knowledge.pairs() if "".join(pair).isalpha()}
        shuffled = sorted(listed, key=lambda pair: (zlib.crc32("\t".join(pair).encode()), pair))
        for source, target in chain(shuffled, self._corpus_pairs()):
            ours, theirs = self._spelling(source, task.source.language), self._spelling(target, task.target.language)
            if len(ours) >= _SHORTEST and Indel.normalized_similarity(unaccented(ours), unaccented(theirs)) >= _ALIKE:
                yield ours, theirs

    def _corpus_pairs(self) -> Iterator[Pair]:
        task = self._task
        for source, target in sorted(self._cognates):
            if task.source.word_classes[source] == task.target.word_classes[target]:
                yield task.source.texts[source], task.target.texts[target]
