"""Term extraction on ACTER, and whether the tasks' terms exist as units."""

import statistics
import tempfile

from benchmarks.common import DATA, TASKS, bilex, heading, index_of, row, scorer, texts_of


def acter():
    domains = ("corp", "equi", "wind")
    heading("F1", *domains, "Mean")
    for code in ("en", "fr"):
        scores = []
        for folder in (DATA / "acter" / f"{domain}-{code}" for domain in domains):
            with tempfile.NamedTemporaryFile() as output:
                bilex("terms", folder / "texts", "--lang", code, "--output", output.name)
                scores.append(scorer.terms(output.name, folder / "terms.tsv")["f1"])
        row(code, *scores, f"{statistics.fmean(scores):.1f}")


def is_unit(index, text):
    """Caught by a pattern, in any inflection. Asking for the phrase would find the rest."""
    unit = index.find(text)
    return unit is not None and index.frequency[unit] > 0


def recall():
    heading("Task", "Source terms that are units", "Terms with a translation that is a unit")
    for name in TASKS:
        domain, *codes = name.split("-")
        source, target = (index_of(texts_of(domain, code), code) for code in codes)
        rows = scorer.reference_rows(DATA / "tasks" / name / "reference.tsv")
        found = statistics.fmean(is_unit(source, text) for text, _, _ in rows)
        translated = statistics.fmean(any(is_unit(target, text) for text in texts.split("|")) for _, _, texts in rows)
        row(name, f"{found:.1%}", f"{translated:.1%}")


if __name__ == "__main__":
    acter()
    recall()
