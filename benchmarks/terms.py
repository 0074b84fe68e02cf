"""Term extraction on ACTER, and whether the tasks' terms exist as units."""

import statistics
import tempfile

import numpy as np

from benchmarks.common import DATA, STORE, TASKS, bilex, encodings, heading, index_of, row, scorer, texts_of
from benchmarks.fit.termhood import CODES, DOMAINS, labelled, table
from extraction.alignment.combined.translatable import with_translations
from extraction.alignment.options import Options
from extraction.alignment.task import Knowledge, Task
from extraction.formats.glossaries.dictionaries import read_dictionary
from extraction.languages.pair import LanguagePair
from extraction.terms.termhood.subject import termhood_of


def translations():
    """The order of a French run's list, with English as its target. The list keeps its length."""
    heading("F1 / p@500", "Alone", "With translations")
    for domain, name in zip(DOMAINS, ("corruption", "dressage", "turbines"), strict=True):
        source, target = labelled(domain, "fr"), labelled(domain, "en")
        pairs = read_dictionary(
            name, (DATA / "tasks" / f"{name}-fr-en" / "dictionary.tsv").read_bytes(), LanguagePair(*CODES[::-1])
        )
        task = Task(source.index, target.index, Knowledge({name: pairs.pairs}), Options(), STORE, encodings())
        alone = termhood_of(source.index, STORE, encodings())
        reordered = np.empty_like(alone)
        reordered[source.index.ranked(with_translations(task, alone))] = alone[source.index.ranked(alone)]
        reordered[source.index.frequency == 0] = 0
        row(domain, *("{:.1f} / {:.1f}".format(*source.score(values)) for values in (alone, reordered)))


def acter():
    scores = {}
    for domain in DOMAINS:
        for code in CODES:
            folder = DATA / "acter" / f"{domain}-{code}"
            with tempfile.NamedTemporaryFile() as output:
                bilex("terms", folder / "texts", "--lang", code, "--output", output.name)
                figures = scorer.terms(output.name, folder / "terms.tsv")
            scores[domain, code] = figures["f1"], figures["p@500"]
    table("bilex terms", scores)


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
    translations()
    recall()
