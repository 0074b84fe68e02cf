"""Every method on every task that it applies to, unbalanced corpora, and the transducers."""

import random
import statistics
import tempfile
import time
from pathlib import Path

from benchmarks.common import DATA, LARGE_TASKS, Benchmark, bilex, both, heading, row, scorer, texts_of
from bilexweb.cli.reading import dictionary_pairs
from extraction.alignment import methods
from extraction.alignment.options import METHODS
from extraction.alignment.ostia import Ostia
from extraction.alignment.transducer import training_pairs
from extraction.messages import InputError

SETTINGS = {name: {"method": name} for name in METHODS} | {
    "direct, cosine": {"method": "direct", "similarity": "cosine"},
    "direct, dictionary alone": {"method": "direct", "add_cognates": False, "add_compositional": False},
    "metasearch without θ": {"method": "metasearch", "theta": False},
    "hierarchical mixed with direct": {"method": "hierarchical", "mix": 0.5},
}


def every_method():
    benchmarks = [Benchmark(name) for name in LARGE_TASKS]
    heading("P@1 / P@20 (P@20 of single words)", *LARGE_TASKS)
    for label, options in SETTINGS.items():
        cells = []
        for benchmark in benchmarks:
            task = benchmark.having(**options)
            try:
                methods.check_needs(task.options, task.knowledge, task.source.code, task.target.code)
            except InputError:
                cells.append("–")
                continue
            figures = benchmark.score(methods.build(task))
            cells.append(f"{both(figures['all'])} ({figures['single']['p@20']:.0f})")
        row(label, *cells)


def quarter(texts):
    return [text[: len(text) // 4] for text in texts]


def unbalanced():
    """The French side is cut to a quarter, against a quarter or all of the English."""
    french, english = quarter(texts_of("wind", "fr")), texts_of("wind", "en")
    sizes = {"quarter": quarter(english), "whole": english}
    benchmarks = {
        size: (Benchmark(LARGE_TASKS[0], french, texts), Benchmark(LARGE_TASKS[1], texts, french))
        for size, texts in sizes.items()
    }
    heading("English side, with `direct`", *(f"{name} P@20" for name in LARGE_TASKS[:2]))
    cubed, plain = "cubed-mutual-information", "mutual-information"
    by_side = [
        {"source_association": one, "target_association": other} for one, other in ((cubed, plain), (plain, cubed))
    ]
    for label, size, options in (
        ("a quarter, as the French", "quarter", [{}] * 2),
        ("whole", "whole", [{}] * 2),
        ("whole, an association for each side", "whole", by_side),
        ("split, mean of scores", "whole", [{"split": "mean-score"}] * 2),
        ("split, harmonic mean of ranks", "whole", [{"split": "harmonic-rank"}] * 2),
    ):
        cases = zip(benchmarks[size], options, strict=True)
        row(
            label,
            *(one.score(methods.build(one.having(method="direct", **given)))["all"]["p@20"] for one, given in cases),
        )


def transducers():
    heading("Transducer", "Trained on", "P@1", "P@20")
    test = DATA / "medical" / "test.tsv"
    with tempfile.TemporaryDirectory() as folder:
        words, output = Path(folder, "words.txt"), Path(folder, "output.tsv")
        words.write_text("\n".join(word for word, _ in scorer.reference_rows(test)))
        for model in ("weighted", "ostia"):
            bilex(
                "transduce",
                "--train",
                test.with_name("train.tsv"),
                "--terms",
                words,
                "--method",
                model,
                "--output",
                output,
            )
            figures = scorer.transduce(output, test)
            row(model, "medical", figures["p@1"], figures["p@20"])
    pairs = training_pairs(dictionary_pairs(DATA / "dictionaries" / "fr-en.tsv", "fr", "en"), "ostia", most=10**6)
    random.Random(0).shuffle(pairs)
    started = time.monotonic()
    machine = Ostia(pairs[:3000])
    seconds = time.monotonic() - started
    for label, unseen in (("its other similar pairs", pairs[3000:]), ("medical", scorer.reference_rows(test))):
        right = statistics.fmean(machine.translate(source) == target for source, target in unseen)
        row("ostia", f"3,000 pairs of fr-en.tsv, in {seconds:.0f} s; tested on {label}", f"{100 * right:.1f}", "–")


if __name__ == "__main__":
    every_method()
    unbalanced()
    transducers()
