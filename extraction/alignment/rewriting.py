"""A weighted rewriting model: what each letter becomes, given the letters around it."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from functools import cache, cached_property
from typing import TypeVar

import numpy as np
from rapidfuzz.distance import Levenshtein
from scipy import sparse
from scipy.optimize import minimize
from scipy.special import log_softmax

from extraction.alignment.pairs import Pair
from extraction.spelling import unaccented
from extraction.terms.index import Floats

Answer = TypeVar("Answer")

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
    return [
        [
            f"{before}{padded[place - before : place + after + 1]}"
            for before in range(min(place, _REACH) + 1)
            for after in range(min(len(padded) - place - 1, _REACH, _LONGEST_CONTEXT - 1 - before) + 1)
        ]
        for place in range(1, len(padded))
    ]


class _LetterModel:
    """Multinomial logistic regression from one letter's contexts to its outputs."""

    def __init__(self, contexts: list[list[str]], outputs: list[str]) -> None:
        self.outputs = sorted(set(outputs))
        self.columns = {context: n for n, context in enumerate(sorted({c for row in contexts for c in row}))}
        features = self._features(contexts)
        transposed = features.T.tocsr()
        truth = np.array(outputs)[:, None] == np.array(self.outputs)
        # Only a context and an output that were seen together get a weight.
        seen = np.nonzero(transposed @ truth.astype(np.float32))
        self.weights = np.zeros((len(self.columns), len(self.outputs)))

        def loss(values: Floats) -> tuple[float, Floats]:
            self.weights[seen] = values
            logs = log_softmax(features @ self.weights, axis=1)
            gradient = (transposed @ (np.exp(logs) - truth))[seen] + 2 * _PENALTY * values
            return float(_PENALTY * values @ values - logs[truth].sum()), gradient

        fitted = minimize(loss, np.zeros(len(seen[0])), jac=True, method="L-BFGS-B", options={"maxiter": 25})
        self.weights[seen] = fitted.x

    def _features(self, contexts: list[list[str]]) -> sparse.csr_array:
        rows = [[self.columns[context] for context in row if context in self.columns] for row in contexts]
        flat = np.array([column for row in rows for column in row], np.int32)
        ends = np.cumsum([0, *map(len, rows)])
        return sparse.csr_array((np.ones(len(flat)), flat, ends), shape=(len(rows), len(self.columns)))

    def best(self, contexts: list[list[str]]) -> list[str]:
        return [self.outputs[place] for place in (self._features(contexts) @ self.weights).argmax(axis=1).tolist()]

    def choices(self, contexts: list[list[str]]) -> list[list[tuple[float, str]]]:
        logs = log_softmax(self._features(contexts) @ self.weights, axis=1)
        return [
            sorted(((log, out) for log, out in zip(row, self.outputs, strict=True) if log > -7), reverse=True)
            for row in logs.tolist()
        ]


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
    def __init__(self, pairs: Sequence[Pair]) -> None:
        examples: dict[str, tuple[list[list[str]], list[str]]] = defaultdict(lambda: ([], []))
        for source, target in pairs:
            for letter, contexts, output in zip(
                source + _END, _contexts(source), letter_outputs(source, target), strict=True
            ):
                examples[letter][0].append(contexts)
                examples[letter][1].append(output)
        self.models = {letter: _LetterModel(*seen) for letter, seen in examples.items()}
        self.targets = [target for _, target in pairs]

    @cached_property
    def fluency(self) -> _Fluency:
        return _Fluency(self.targets)

    def rewrite(self, words: Sequence[str], count: int) -> list[list[tuple[str, float]]]:
        """For each word, up to `count` outputs with their probabilities, best first."""
        by_word = self._ask(words, _LetterModel.choices, lambda letter: [(0.0, letter)])
        return [self._search(choices)[:count] for choices in by_word]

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

    def _search(self, choices: list[list[tuple[float, str]]]) -> list[tuple[str, float]]:
        beam = {"": 1.0}
        for options in choices:
            grown: dict[str, float] = defaultdict(float)
            for log, output in options:
                for start, chance in beam.items():
                    grown[start + output] += chance * math.exp(log)
            beam = dict(sorted(grown.items(), key=lambda item: -item[1])[:_BEAM])
        words = [word for word in beam if word and beam[word] > 0]
        logs = [math.log(beam[word]) + _FLUENCY * self.fluency.log_chance(word) for word in words]
        chances = np.exp(log_softmax(logs)).tolist() if words else []
        return sorted(zip(words, chances, strict=True), key=lambda item: -item[1])
