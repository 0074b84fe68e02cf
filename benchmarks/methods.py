"""Every method on every task that it applies to, unbalanced corpora, and the transducers."""

import random
import statistics
import tempfile
from pathlib import Path

from benchmarks.common import DATA, LARGE_TASKS, Benchmark, bilex, both, heading, row, scorer, texts_of
from bilexweb.cli.reading import dictionary_pairs
from extraction.alignment import methods
from extraction.alignment.options import METHODS, TRANSDUCERS
from extraction.alignment.published.ostia import Ostia
from extraction.alignment.published.transducer import training_pairs
from extraction.messages import InputError

PLAIN = {"damp": False, "mask": False, "source_association": "log-likelihood", "target_association": "log-likelihood"}
SETTINGS = {name: {"method": name} for name in METHODS[1:]} | {
    "thesaurus, mixed with direct": {"method": "thesaurus", "mix": 0.5},
    "hierarchical, mixed with direct": {"method": "hierarchical", "mix": 0.5},
    "hierarchical, 50 concepts": {"method": "hierarchical", "neighbours": 50},
    "direct, as published": {"method": "direct", **PLAIN},
    "interlingual, as published": {"method": "interlingual", **PLAIN},
    "metasearch, as published": {"method": "metasearch", "neighbours": 21, "list_size": 200, **PLAIN},
    "thesaurus, as published": {"method": "thesaurus", "neighbours": 50, **PLAIN},
    "hierarchical, as published": {"method": "hierarchical", "neighbours": 50, **PLAIN},
}


def every_method():
    benchmarks = [Benchmark(name, thesaurus_too=True) for name in LARGE_TASKS]
    heading("P@1 / P@20", *LARGE_TASKS, "Mean")
    for label, options in SETTINGS.items():
        cells, results = [], []
        for benchmark in benchmarks:
            task = benchmark.having(**options)
            try:
                methods.check_needs(task.options, task.knowledge, task.languages, task.encoder)
            except InputError:
                cells.append("–")
                continue
            results.append(benchmark.score(methods.build(task))["all"])
            cells.append(both(results[-1]))
        means = (statistics.fmean(figures[measure] for figures in results) for measure in ("p@1", "p@20"))
        row(label, *cells, " / ".join(f"{mean:.1f}" for mean in means))


def quarter(texts):
    return [text[: len(text) // 4] for text in texts]


def unbalanced():
    """The French side is cut to a quarter, against a quarter or all of the English."""
    french, english = quarter(texts_of("wind", "fr")), texts_of("wind", "en")
    sizes = {"quarter": quarter(english), "whole": english}
    benchmarks = {
        size: (Benchmark(LARGE_TASKS[0], (french, texts)), Benchmark(LARGE_TASKS[1], (texts, french)))
        for size, texts in sizes.items()
    }
    heading("English side, with `direct`", *LARGE_TASKS[:2])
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
        scored = (one.score(methods.build(one.having(method="direct", **given))) for one, given in cases)
        row(label, *(both(figures["all"]) for figures in scored))


def transducers():
    heading("Transducer", "Medical pairs that it learns from", "P@1", "P@20")
    train, test = DATA / "medical" / "train.tsv", DATA / "medical" / "test.tsv"
    row("copying the word", 0, *[f"{share_right(str, scorer.reference_rows(test)):.1f}"] * 2)
    with tempfile.TemporaryDirectory() as folder:
        words, output = Path(folder, "words.txt"), Path(folder, "output.tsv")
        words.write_text("\n".join(word for word, _ in scorer.reference_rows(test)))
        for model in TRANSDUCERS:
            bilex("transduce", "--train", train, "--terms", words, "--method", model, "--output", output)
            figures = scorer.transduce(output, test)
            row(model, len(training_pairs(scorer.reference_rows(train), model)), figures["p@1"], figures["p@20"])
    pairs = training_pairs(dictionary_pairs(DATA / "dictionaries" / "fr-en.tsv", "fr", "en"), "ostia", most=10**6)
    random.Random(0).shuffle(pairs)
    learned, copied = (share_right(way, pairs[3000:]) for way in (Ostia(pairs[:3000], aligned=True).translate, str))
    print(f"\nFrom 3,000 similar pairs of fr-en.tsv, on its others: ostia {learned:.1f}, copying {copied:.1f}")


def share_right(translate, pairs):
    return 100 * statistics.fmean(translate(source) == target for source, target in pairs)


if __name__ == "__main__":
    every_method()
    unbalanced()
    transducers()
