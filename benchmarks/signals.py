"""The combined method: weights confirmed on other tasks, what each signal adds, confidence, and feedback."""

import random
import statistics

import numpy as np

from benchmarks.common import TASKS, Benchmark, heading, row, scorer
from extraction.alignment import methods
from extraction.alignment.combined import logit
from extraction.alignment.combined.shortlist import shortlist
from extraction.alignment.combined.signals import starting_weights
from extraction.alignment.combined.training import train
from extraction.alignment.pairs import Decisions

FOLDS = ((0, 1), (2, 3), (4,))  # French and English, German, Japanese
SIGNALS = {
    "encoder": ("meaning", "meaning_stands_out", "meaning_hub"),
    "contexts": ("context", "context_hub"),
    "soft composition": ("all_covered", "source_covered"),
    "spelling and transducer": ("spelling", "rewriting"),
    "transducer alone": ("rewriting",),
    "relative frequency": ("rarer", "commoner"),
    "termhood": ("termhood", "specificity_gap", "fragment"),
    "part of speech": ("other_class", "verb"),
    "length and shape": ("longer", "other_length", "loose"),
    "reverse direction": ("reverse_score",),
    "near everything": ("context_hub", "meaning_hub"),
    "untranslated words": ("foreign",),
    "negation": ("opposite",),
}
SPLITS = 8


def examples(benchmark, task):
    """The signals' values, the row of each pair, and whether it is right."""
    found = shortlist(train(task), list(benchmark.terms.values()))
    pairs, texts = found.pairs, list(benchmark.terms)
    places = zip(pairs.row.tolist(), pairs.column.tolist(), strict=True)
    right = [scorer.key(pairs.targets[column].text) in benchmark.right[texts[row]] for row, column in places]
    return found.values, pairs.row, np.array(right)


def fit(tasks, signs, without=()):
    """From weights near zero, so that only the signs are given."""
    names = [name for name in tasks[0][0] if name not in without]
    values = {name: np.concatenate([task[0][name] for task in tasks]) for name in names}
    rows = np.concatenate([task[1] + 1000 * number for number, task in enumerate(tasks)])
    right = np.concatenate([task[2] for task in tasks])
    start = {name: 0 if name in without else weight / 1000 for name, weight in signs.items()}
    return logit.fit(values, rows, right, start, 0.3)


def places(task, weights):
    values, rows, right = task
    ordered = right[np.lexsort((-logit.log_odds(values, weights), rows))]
    lists = [of_term[:20] for of_term in np.split(ordered, np.flatnonzero(np.diff(rows)) + 1)]
    return np.array([of_term.argmax() + 1 if of_term.any() else 0 for of_term in lists])


def held_out(tasks, signs, without=()):
    weights = [fit([task for n, task in enumerate(tasks) if n not in fold], signs, without) for fold in FOLDS]
    return [places(tasks[number], chosen) for fold, chosen in zip(FOLDS, weights, strict=True) for number in fold]


def reciprocal_rank(ranks):
    return 100 * statistics.fmean(1 / rank if rank else 0 for rank in ranks)


def signal_tables(benchmarks, rankers):
    tasks = [examples(benchmark, benchmark.task) for benchmark in benchmarks]
    default = starting_weights(benchmarks[0].task)
    unencoded = starting_weights(benchmarks[0].having(encoder=False))
    confirmed = held_out(tasks, default)
    heading("P@1 / P@20 on the shortlist", *TASKS)
    for label, results in (
        ("weights fitted on the other languages' tasks", confirmed),
        ("default weights", [places(task, default) for task in tasks]),
        (
            "default weights, then trained on the dictionary",
            [places(t, r.model.weights) for t, r in zip(tasks, rankers, strict=True)],
        ),
    ):
        row(label, *(f"{100 * np.mean(ranks == 1):.0f} / {100 * np.mean(ranks > 0):.0f}" for ranks in results))
    plain = [examples(benchmark, benchmark.having(encoder=False)) for benchmark in benchmarks]

    def mean_ranks(without):
        zeroed = dict.fromkeys(without, 0)
        results = (
            held_out(tasks, default, without),
            [places(task, default | zeroed) for task in tasks],
            [places(task, unencoded | zeroed) for task in plain],
        )
        return np.array([statistics.fmean(map(reciprocal_rank, ranks)) for ranks in results])

    heading("Signal", "Refitted, held out", "At the default weights", "The same, without the encoder")
    whole = mean_ranks(())
    for label, names in SIGNALS.items():
        row(label, *(f"{gain:+.1f}" for gain in whole - mean_ranks(names)))
    print("\nFitted on all tasks:", {name: round(weight, 1) for name, weight in fit(tasks, default).items()})


def confidence(benchmarks, rankers):
    firsts = [
        (candidates[0].confidence, benchmark.place(text, candidates) == 1)
        for benchmark, ranker in zip(benchmarks, rankers, strict=True)
        for text, candidates in benchmark.rank(ranker).items()
    ]
    heading("Confidence of the first candidate", "Terms", "Right")
    for low, high in ((0.9, 1.01), (0.7, 0.9), (0.5, 0.7), (0.3, 0.5), (0.15, 0.3), (0, 0.15)):
        outcomes = [is_right for chance, is_right in firsts if low <= chance < high]
        row(f"{low} to {min(high, 1)}", len(outcomes), f"{statistics.fmean(outcomes):.0%}")


def feedback(benchmarks, rankers):
    heading("Task", "MRR before", "MRR after", f"Range of the gain over {SPLITS} splits")
    for benchmark, ranker in zip(benchmarks, rankers, strict=True):
        task, before = benchmark.task, benchmark.rank(ranker)
        # A reviewer accepts the right candidate if it is listed, and types a right translation if not.
        answers = {
            text: found[place - 1].text if (place := benchmark.place(text, found)) else min(benchmark.right[text])
            for text, found in before.items()
        }
        results = []
        for seed in range(SPLITS):
            reviewed = random.Random(seed).sample(sorted(before), len(before) // 2)
            decided = {benchmark.terms[text] for text in reviewed}
            others = [text for text in before if benchmark.terms[text] not in decided]
            updated = methods.build(task, Decisions(tuple((text, answers[text]) for text in reviewed)))
            lists = (before, benchmark.rank(updated, others))
            results.append(
                [reciprocal_rank([benchmark.place(text, found[text]) for text in others]) for found in lists]
            )
        means, gains = np.mean(results, axis=0), np.diff(results)
        row(benchmark.name, f"{means[0]:.1f}", f"{means[1]:.1f}", f"{gains.min():+.1f} to {gains.max():+.1f}")


if __name__ == "__main__":
    loaded = [Benchmark(name) for name in TASKS]
    built = [methods.build(benchmark.task) for benchmark in loaded]
    signal_tables(loaded, built)
    confidence(loaded, built)
    feedback(loaded, built)
