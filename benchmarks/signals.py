"""The combined method: its weights with each domain held out, what each signal adds, and what decisions teach."""

import random
import statistics

import numpy as np

from benchmarks.common import SMALL_TASKS, TASKS, Benchmark, heading, row, scorer
from extraction.alignment import methods
from extraction.alignment.combined import logit
from extraction.alignment.combined.proposers import proposers_for
from extraction.alignment.combined.scoring import Scorer
from extraction.alignment.combined.signals import signals_for
from extraction.alignment.combined.training import train
from extraction.alignment.pairs import Decisions

# Set by reasoning and never fitted, as the lists hardly test them, or training needs them more than ranking does.
NOT_FITTED = """all_covered source_covered word_dropped word_added only_head only_modifier context_hub spelling code
    name code_for_word same_acronym source_initials implied""".split()
REGULARISATION = 4
SPLITS = 3


def domain(name):
    return name.partition("-")[0].replace("turbines", "wind")


def examples(benchmark):
    """One row for each of the task's terms that its corpus has."""
    texts = {}
    for text, term in benchmark.terms.items():
        texts.setdefault(term, []).append(text)
    parts = []
    for scored in Scorer(train(benchmark.task)).score(list(texts)):
        pairs = scored.shortlist.pairs
        for source, places in zip(pairs.sources, pairs.by_source, strict=True):
            keys = [scorer.key(pairs.targets[column].text) for column in pairs.column[places]]
            values = {name: column[places] for name, column in scored.shortlist.values.items()}
            for text in texts.get(source, ()):
                right = np.array([key in benchmark.right[text] for key in keys])
                parts.append(logit.Examples(values, np.zeros(len(keys), int), right))
    return logit.joined(parts)


def fit(tasks, default):
    """From weights near zero, so that only the signs are given."""
    values, rows, right = logit.joined(tasks)
    offset = sum(default[name] * values[name] for name in NOT_FITTED)
    free = {name: column for name, column in values.items() if name not in NOT_FITTED}
    start = default | {name: default[name] / 1000 for name in free}
    return logit.fit(free, rows, right, start, REGULARISATION, offset)


def places(task, weights):
    """The rank of each term's first right candidate, or 0."""
    ordered = task.right[np.lexsort((-logit.log_odds(task.values, weights), task.rows))]
    lists = [of_term[:20] for of_term in np.split(ordered, np.flatnonzero(np.diff(task.rows)) + 1)]
    return np.array([of_term.argmax() + 1 if of_term.any() else 0 for of_term in lists])


def reciprocal_rank(ranks):
    return 100 * statistics.fmean(1 / rank if rank else 0 for rank in ranks)


def weights_table(tasks, default):
    held_out = {
        name: fit([task for other, task in tasks.items() if domain(other) != name], default)
        for name in set(map(domain, tasks))
    }
    heading("P@1 / P@20", "Default weights", "Fitted without the task's domain")
    for name, task in tasks.items():
        results = places(task, default), places(task, held_out[domain(name)])
        row(name, *(f"{100 * np.mean(ranks == 1):.0f} / {100 * np.mean(ranks > 0):.0f}" for ranks in results))
    print("\nFitted on all:", {name: round(weight, 1) for name, weight in fit(list(tasks.values()), default).items()})


def signals_table(tasks, default, parts):
    def mean_rank(weights):
        return statistics.fmean(reciprocal_rank(places(task, weights)) for task in tasks.values())

    heading("Signal or proposer", "MRR lost")
    lost = {part.__name__: mean_rank(default) - mean_rank(default | dict.fromkeys(part.weights, 0)) for part in parts}
    for name in sorted(lost, key=lost.get, reverse=True):
        row(name, f"{lost[name]:.1f}")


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


def main():
    benchmarks = {name: Benchmark(name, thesaurus_too=False) for name in TASKS}
    tasks = {name: examples(benchmark) for name, benchmark in benchmarks.items()}
    first = benchmarks[TASKS[0]].task
    default = dict(train(first).weights)
    weights_table(tasks, default)
    signals_table(tasks, default, [part for part in signals_for(first) + proposers_for(first) if part.weights])
    feedback([benchmarks[name] for name in SMALL_TASKS[:4]])


if __name__ == "__main__":
    main()
