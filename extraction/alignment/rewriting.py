"""A weighted rewriting model: what each letter becomes, given the letters around it."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import cache, cached_property
from itertools import chain, repeat
from typing import TypeVar

import numpy as np
from rapidfuzz.distance import Levenshtein
from scipy import sparse
from scipy.optimize import minimize
from scipy.special import log_softmax

from extraction.alignment.pairs import Pair
from extraction.spelling import unaccented
from extraction.store import Record
from extraction.values import Floats

Answer = TypeVar("Answer")
Choices = list[tuple[float, str]]  # what a letter may become, after the logarithm of its probability

_START, _END = "\x02", "\x03"
_REACH = 4  # letters of context on each side
_LONGEST_CONTEXT = 6
_PENALTY = 0.1  # on squared weights
_FLUENCY = 0.25  # weight of the target letter model
_ORDER = 5
_BEAM = 30


def letter_outputs(source: str, target: str) -> list[str]:
    """What each letter of `source`, and then its end, becomes. Joined, they are `target`."""
    plain = "".join(unaccented(letter)[:1] or letter for letter in source)
    outputs = [""] * (len(source) + 1)
    for kind, start, end, target_start, target_end in Levenshtein.opcodes(plain, target).as_list():
        if kind == "insert":
            outputs[start] += target[target_start:target_end]
        elif kind != "delete":
            for offset in range(end - start):
                outputs[start + offset] += target[target_start + offset]
    # A changed ending is one decision, not several that could disagree.
    changed = len(source)
    while changed and outputs[changed - 1] != plain[changed - 1]:
        changed -= 1
    return [*outputs[:changed], "".join(outputs[changed:]), *[""] * (len(source) - changed)]


def _contexts(word: str) -> list[list[str]]:
    """For each letter and for the end: the stretches of the word that hold it, marked with its place."""
    padded = _START + word + _END
    return [[mark + padded[start:end] for mark, start, end in stretches] for stretches in _stretches(len(padded))]


@cache
def _stretches(length: int) -> list[list[tuple[str, int, int]]]:
    """The mark, start and end of each of `_contexts`, which are the same for all words of one length."""
    return [
        [
            (str(before), place - before, place + after + 1)
            for before in range(min(place, _REACH) + 1)
            for after in range(min(length - place - 1, _REACH, _LONGEST_CONTEXT - 1 - before) + 1)
        ]
        for place in range(1, length)
    ]


class _LetterModel:
    """Multinomial logistic regression from one letter's contexts to its outputs."""

    def __init__(self, contexts: list[str], outputs: list[str], weights: sparse.csr_array) -> None:
        """`weights` has shape (contexts, outputs)."""
        self.columns = {context: column for column, context in enumerate(contexts)}
        self.outputs, self.weights = outputs, weights

    @classmethod
    def trained_on(cls, examples: list[list[str]], answers: list[str]) -> "_LetterModel":
        """Each example is the contexts of one occurrence of the letter."""
        contexts, outputs = sorted({context for row in examples for context in row}), sorted(set(answers))
        weights = np.zeros((len(contexts), len(outputs)))
        features = cls(contexts, outputs, sparse.csr_array(weights.shape))._features(examples)
        transposed = features.T.tocsr()
        truth = np.array(answers)[:, None] == np.array(outputs)
        # Only a context and an output that were seen together get a weight.
        seen = np.nonzero(transposed @ truth.astype(np.float32))

        def loss(values: Floats) -> tuple[float, Floats]:
            weights[seen] = values
            logs = log_softmax(features @ weights, axis=1)
            gradient = (transposed @ (np.exp(logs) - truth))[seen] + 2 * _PENALTY * values
            return float(_PENALTY * values @ values - logs[truth].sum()), gradient

        fitted = minimize(loss, np.zeros(len(seen[0])), jac=True, method="L-BFGS-B", options={"maxiter": 25})
        return cls(contexts, outputs, sparse.csr_array((fitted.x, seen), shape=weights.shape))

    def _features(self, contexts: list[list[str]]) -> sparse.csr_array:
        flat = np.fromiter(map(self.columns.get, chain.from_iterable(contexts), repeat(-1)), np.int32)
        is_known = flat >= 0
        ends = np.append(0, np.cumsum(is_known))[np.cumsum([0, *map(len, contexts)])]
        return sparse.csr_array((np.ones(ends[-1]), flat[is_known], ends), shape=(len(contexts), len(self.columns)))

    def _scores(self, contexts: list[list[str]]) -> Floats:
        return (self._features(contexts) @ self.weights).toarray()

    def best(self, contexts: list[list[str]]) -> list[str]:
        return [self.outputs[place] for place in self._scores(contexts).argmax(axis=1).tolist()]

    def choices(self, contexts: list[list[str]], least: float) -> list[Choices]:
        """The outputs whose probability has a logarithm above `least`."""
        logs = log_softmax(self._scores(contexts), axis=1)
        found: list[Choices] = [[] for _ in contexts]
        rows, columns = np.nonzero((logs > least) | (logs == logs.max(axis=1, keepdims=True)))
        for row, column, log in zip(rows.tolist(), columns.tolist(), logs[rows, columns].tolist(), strict=True):
            found[row].append((log, self.outputs[column]))
        return [sorted(choices, reverse=True) for choices in found]


class _Fluency:
    """A Witten-Bell letter model of the target words."""

    def __init__(self, words: Sequence[str]) -> None:
        self.after: dict[str, Counter[str]] = defaultdict(Counter)
        for word in words:
            padded = _START + word + _END
            for place in range(1, len(padded)):
                for size in range(min(place + 1, _ORDER)):
                    self.after[padded[place - size : place]][padded[place]] += 1
        self.chance = cache(self._chance)

    def _chance(self, history: str, letter: str) -> float:
        shorter = self.chance(history[1:], letter) if history else 1 / 50
        seen = self.after.get(history)
        return (seen[letter] + len(seen) * shorter) / (seen.total() + len(seen)) if seen else shorter

    def log_chance(self, word: str) -> float:
        padded = _START + word + _END
        places = range(1, len(padded))
        return sum(math.log(self.chance(padded[max(n - _ORDER + 1, 0) : n], padded[n])) for n in places)


class Rewriter:
    """Rewrites words letter by letter, as the pairs that it was trained on do."""

    def __init__(self, models: Mapping[str, _LetterModel], targets: Sequence[str]) -> None:
        self.models, self.targets = models, targets

    @classmethod
    def trained_on(cls, pairs: Sequence[Pair]) -> "Rewriter":
        """The rewriter that these pairs teach. With none, it leaves every word as it is."""
        examples: dict[str, tuple[list[list[str]], list[str]]] = defaultdict(lambda: ([], []))
        for source, target in pairs:
            letters = zip(source + _END, _contexts(source), letter_outputs(source, target), strict=True)
            for letter, contexts, output in letters:
                examples[letter][0].append(contexts)
                examples[letter][1].append(output)
        models = {letter: _LetterModel.trained_on(*seen) for letter, seen in examples.items()}
        return cls(models, [target for _, target in pairs])

    def to_record(self) -> Record:
        """The rewriter, to be stored."""
        letters = [[letter, list(model.columns), model.outputs] for letter, model in self.models.items()]
        weights = {f"weights{place}": model.weights for place, model in enumerate(self.models.values())}
        return {"letters": letters, "targets": self.targets, **weights}

    @classmethod
    def from_record(cls, record: Record) -> "Rewriter":
        """The rewriter that `to_record` stored."""
        models = {
            letter: _LetterModel(contexts, outputs, record[f"weights{place}"])
            for place, (letter, contexts, outputs) in enumerate(record["letters"])
        }
        return cls(models, record["targets"])

    @cached_property
    def fluency(self) -> _Fluency:
        """A model of which letters follow which in the target words."""
        return _Fluency(self.targets)

    def rewrite(self, words: Sequence[str], count: int) -> list[list[tuple[str, float]]]:
        """For each word, up to `count` outputs with their probabilities, best first."""
        return [self._by_fluency(_beam(choices, _BEAM))[:count] for choices in self._choices(words, -7)]

    def search(self, words: Sequence[str], count: int) -> list[list[tuple[str, float]]]:
        """As `rewrite`, but quicker and without the letter model, for a caller that checks outputs in a word list."""
        return [list(_beam(choices, count).items()) for choices in self._choices(words, -4.5)]

    def _choices(self, words: Sequence[str], least: float) -> list[list[Choices]]:
        return self._ask(words, lambda model, contexts: model.choices(contexts, least), lambda letter: [(0.0, letter)])

    def likeliest(self, words: Sequence[str]) -> list[str]:
        """Each letter's best output alone: less exact than `rewrite`, and much quicker."""
        return ["".join(outputs) for outputs in self._ask(words, _LetterModel.best, str)]

    def _ask(
        self,
        words: Sequence[str],
        question: Callable[[_LetterModel, list[list[str]]], list[Answer]],
        unchanged: Callable[[str], Answer],
    ) -> list[list[Answer]]:
        """An answer for each letter of each word, asking each letter's model once. Unseen letters stay."""
        contexts = defaultdict(list)
        for word in words:
            for letter, around in zip(word + _END, _contexts(word), strict=True):
                contexts[letter].append(around)
        answers = {
            letter: iter(question(self.models[letter], rows))
            for letter, rows in contexts.items()
            if letter in self.models
        }
        return [
            [next(answers[letter]) if letter in answers else unchanged(letter.strip(_END)) for letter in word + _END]
            for word in words
        ]

    def _by_fluency(self, beam: dict[str, float]) -> list[tuple[str, float]]:
        words = [word for word in beam if word and beam[word] > 0]
        logs = [math.log(beam[word]) + _FLUENCY * self.fluency.log_chance(word) for word in words]
        chances = np.exp(log_softmax(logs)).tolist() if words else []
        return sorted(zip(words, chances, strict=True), key=lambda item: -item[1])


def _beam(choices: list[Choices], width: int) -> dict[str, float]:
    """The likeliest outputs of a word with their probabilities, best first, from each of its letters' choices."""
    beam = {"": 1.0}
    for options in choices:
        grown: dict[str, float] = defaultdict(float)
        for log, output in options:
            for start, chance in beam.items():
                grown[start + output] += chance * math.exp(log)
        beam = grown if len(options) == 1 else dict(sorted(grown.items(), key=lambda item: -item[1])[:width])
    return beam
