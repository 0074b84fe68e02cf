"""The combined method: weights confirmed on other tasks, what each signal adds, confidence, and feedback."""

import random
import statistics

import numpy as np

from benchmarks.common import TASKS, Benchmark, heading, row, scorer
from extraction.alignment.combined import model
from extraction.alignment.combined.ranker import Combined
from extraction.alignment.combined.weights import WITH_ENCODER, WITHOUT_ENCODER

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
    "reverse direction": ("rival",),
    "near everything": ("context_hub", "meaning_hub"),
    "untranslated words": ("foreign",),
    "negation": ("opposite",),
}
SPLITS = 8


def examples(benchmark, method):
    shortlist = method.shortlist(np.array(list(benchmark.units.values())))
    texts = benchmark.task.target.texts
    right = [
        [scorer.key(texts[target]) in benchmark.right[text] for target in targets]
        for text, targets in zip(benchmark.units, shortlist.targets, strict=True)
    ]
    return shortlist.signals, np.array(right)


def fit(tasks, without=()):
    """From weights near zero, so that only the signs are given. A large task counts for no more than the others."""
    rows = [slice(None, None, 1 + len(right) // 150) for _, right in tasks]
    names = [name for name in tasks[0][0] if name not in without]
    signals = {
        name: np.concatenate([task[0][name][kept] for task, kept in zip(tasks, rows, strict=True)]) for name in names
    }
    right = np.concatenate([task[1][kept] for task, kept in zip(tasks, rows, strict=True)])
    return model.fit(
        signals, right, {name: weight / 1000 for name, weight in WITH_ENCODER.items() if name not in without}, 0.3
    )


def places(task, weights):
    ordered = np.take_along_axis(task[1], np.argsort(-model.scores(task[0], weights), axis=1), 1)[:, :20]
    return np.where(ordered.any(axis=1), ordered.argmax(axis=1) + 1, 0)


def held_out(tasks, without=()):
    weights = [fit([task for number, task in enumerate(tasks) if number not in fold], without) for fold in FOLDS]
    return [places(tasks[number], chosen) for fold, chosen in zip(FOLDS, weights, strict=True) for number in fold]


def reciprocal_rank(ranks):
    return 100 * statistics.fmean(1 / rank if rank else 0 for rank in ranks)


def signal_tables(benchmarks, rankers):
    tasks = [examples(*pair) for pair in zip(benchmarks, rankers, strict=True)]
    confirmed = held_out(tasks)
    heading("P@1 / P@20 on the shortlist", *TASKS)
    for label, results in (
        ("weights fitted on the other languages' tasks", confirmed),
        ("default weights", [places(task, WITH_ENCODER) for task in tasks]),
        (
            "default weights, then trained on the dictionary",
            [places(t, r.weights) for t, r in zip(tasks, rankers, strict=True)],
        ),
    ):
        row(label, *(f"{100 * np.mean(ranks == 1):.0f} / {100 * np.mean(ranks > 0):.0f}" for ranks in results))
    plain = [examples(benchmark, Combined(benchmark.having(encoder=False))) for benchmark in benchmarks]

    def mean_ranks(without):
        zeroed = dict.fromkeys(without, 0)
        results = (
            held_out(tasks, without),
            [places(task, WITH_ENCODER | zeroed) for task in tasks],
            [places(task, WITHOUT_ENCODER | zeroed) for task in plain],
        )
        return np.array([statistics.fmean(map(reciprocal_rank, ranks)) for ranks in results])

    heading("Signal", "Refitted, held out", "At the default weights", "The same, without the encoder")
    whole = mean_ranks(())
    for label, names in SIGNALS.items():
        row(label, *(f"{gain:+.1f}" for gain in whole - mean_ranks(names)))
    print("\nFitted on all tasks:", {name: round(weight, 1) for name, weight in fit(tasks).items()})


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
            decided = {benchmark.units[text] for text in reviewed}
            others = [text for text in before if benchmark.units[text] not in decided]
            task.decide([(text, answers[text]) for text in reviewed], [])
            ranker.heed()
            lists = (before, benchmark.rank(ranker, others))
            results.append(
                [reciprocal_rank([benchmark.place(text, found[text]) for text in others]) for found in lists]
            )
        means, gains = np.mean(results, axis=0), np.diff(results)
        row(benchmark.name, f"{means[0]:.1f}", f"{means[1]:.1f}", f"{gains.min():+.1f} to {gains.max():+.1f}")


if __name__ == "__main__":
    loaded = [Benchmark(name) for name in TASKS]
    built = [Combined(benchmark.task) for benchmark in loaded]
    signal_tables(loaded, built)
    confidence(loaded, built)
    feedback(loaded, built)
