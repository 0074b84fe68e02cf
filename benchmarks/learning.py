"""What decisions teach: half of a task's terms are reviewed, and the other half is ranked again."""

import random
import statistics

import numpy as np

from benchmarks.common import SMALL_TASKS, Benchmark, heading, row
from extraction.alignment import methods
from extraction.alignment.pairs import Decisions

SPLITS = 3


def reciprocal_rank(ranks):
    return 100 * statistics.fmean(1 / rank if rank else 0 for rank in ranks)


def feedback(benchmarks):
    heading("Task", "MRR before", "MRR after", f"Range of the gain over {SPLITS} splits")
    for benchmark in benchmarks:
        before = benchmark.rank(methods.build(benchmark.task))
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
            updated = methods.build(benchmark.task, Decisions(tuple((text, answers[text]) for text in reviewed)))
            lists = before, benchmark.rank(updated, others)
            results.append([reciprocal_rank([benchmark.place(text, one[text]) for text in others]) for one in lists])
        means, gains = np.mean(results, axis=0), np.diff(results)
        row(benchmark.name, f"{means[0]:.1f}", f"{means[1]:.1f}", f"{gains.min():+.1f} to {gains.max():+.1f}")


if __name__ == "__main__":
    feedback([Benchmark(name) for name in SMALL_TASKS[:4]])
