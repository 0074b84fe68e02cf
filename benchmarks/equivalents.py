"""Ranking when the termbase has the terms in a third language. Other tasks' reference lists are the termbase."""

from dataclasses import replace

from benchmarks.common import DATA, Benchmark, both, heading, keep_vectors, row, scorer
from extraction import pipeline
from extraction.alignment import methods
from extraction.alignment.pairs import Decisions, Equivalent
from extraction.alignment.task import Knowledge
from extraction.terms.phrases import look_up
from extraction.translated.sentence_pairs import NO_PAIRS


def reference_rows(source, target):
    path = DATA / "tasks" / f"wind-{source}-{target}" / "reference.tsv"
    rows = scorer.reference_rows(path) if path.exists() else []
    return [(text, translations.split("|")) for text, _, translations in rows]


def reference(index, language):
    """The translations of the index's terms, from the wind tasks between the two languages in either direction."""
    turned = [(translations[0], [text]) for text, translations in reference_rows(language, index.code)]
    found = {}
    for text, translations in reference_rows(index.code, language) + turned:
        if term := look_up(index, text):
            found.setdefault(term, []).extend(translations)
    return found


def task_for(source, target):
    if (DATA / "tasks" / f"wind-{source}-{target}").exists():
        return Benchmark(f"wind-{source}-{target}").task
    task = Benchmark(f"wind-{target}-{source}").task
    turned = {name: [pair[::-1] for pair in pairs] for name, pairs in task.knowledge.dictionaries.items()}
    task = replace(task, source=task.target, target=task.source, knowledge=Knowledge(turned), sentence_pairs=NO_PAIRS)
    keep_vectors(pipeline.texts_to_encode(task))
    return task


def measure(task, third):
    """Prints the figures of the terms that both reference lists have, without the termbase and with it."""
    source, target = task.languages
    right, known = reference(task.source, target), reference(task.source, third)
    terms = [term for term in right if term in known]
    equivalents = tuple(Equivalent(term.text, third, known[term][0]) for term in terms)
    figures = []
    for decisions in (Decisions(), Decisions(equivalents=equivalents)):
        places = []
        for term, candidates in pipeline.rank_terms(methods.build(task, decisions), terms):
            keys = set(map(scorer.key, right[term]))
            places.append(next((n for n, one in enumerate(candidates, 1) if scorer.key(one.text) in keys), 0))
        figures.append(both(scorer.summary(places)))
    row(f"{source} → {target}", third, len(terms), *figures)


if __name__ == "__main__":
    heading("Task", "The termbase has", "Terms", "Without it", "With it")
    for languages, thirds in ((("en", "es"), ("fr", "de")), (("en", "fr"), ("es", "de"))):
        task = task_for(*languages)
        for third in thirds:
            measure(task, third)
