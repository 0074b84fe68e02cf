"""Times on the wind corpora. Give `runs`, `first`, `methods` or `workers`, on an otherwise idle machine."""

import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from contextlib import ExitStack
from datetime import datetime

from playwright.sync_api import sync_playwright

from benchmarks.common import DATA, bilex, heading, row, sides
from extraction.alignment.options import METHODS
from tests.outside import outside_services
from tests.server import PASSWORD, SAMPLES, Server, Worker, until

WIND = DATA / "corpora" / "wind"
DICTIONARY = DATA / "tasks" / "wind-fr-en" / "dictionary.tsv"
ROUNDS = 3  # a shared machine's speed drifts
ACCEPTED = {"50 first candidates": [0] * 50, "50 more, 16 of them second": [0, 0, 1] * 16 + [0, 0]}
STOCK_SPACY = """
import pathlib, spacy, sys
from extraction.languages import get_tagger
for code in ("fr", "en"):
    nlp = spacy.load(get_tagger(code).folder, exclude=["parser", "ner"])
    files = sorted(pathlib.Path(sys.argv[1], code).iterdir())
    for _ in nlp.pipe(line for file in files for line in file.read_text().splitlines() if line.strip()):
        pass
"""


def timed(work):
    started = time.monotonic()
    work()
    return time.monotonic() - started


def align(*options, name="wind-fr-en"):
    with tempfile.NamedTemporaryFile() as output:
        return bilex(
            "align",
            *sides(name),
            "--dictionary",
            DATA / "tasks" / name / "dictionary.tsv",
            "--output",
            output.name,
            *options,
        )


def round_of_runs():
    """Yields each label with its seconds, the first being T."""
    yield (
        "Stock spaCy tags both sides: T",
        timed(lambda: subprocess.run([sys.executable, "-c", STOCK_SPACY, WIND], check=True)),
    )
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        server = Server(folder).start()
        stack.callback(server.stop)
        server.wait_until_healthy()
        client = server.add_user("benchmark")
        started = time.monotonic()
        project = client.project(WIND / "fr", WIND / "en", DICTIONARY)
        client.run(project)
        terms = client.terms(project)
        client.get(f"terms/{terms[0]['id']}/")
        yield "Upload, run and load the lists", time.monotonic() - started
        for label, chosen in ACCEPTED.items():
            undecided = client.terms(project, status="open")
            for term, place in zip(undecided, chosen, strict=False):
                client.post(f"candidates/{client.candidates(term)[place]['id']}/decision/", verdict="accepted")
            yield f"Quick update after accepting {label}", timed(lambda: client.run(project, "updates", quick=True))
        yield "The complete update that follows", timed(lambda: client.run(project, "updates"))
        yield "A new run with the encoder turned off", timed(lambda: client.run(project, encoder=False))
        for code, side in (("fr", "source"), ("en", "target")):
            added = min((SAMPLES / code).iterdir())
            client.upload(f"projects/{project}/documents/", added.name, added.read_bytes(), language=code)
            yield f"A new run with one more {side} document", timed(lambda: client.run(project))
    yield "`bilex align --no-cache`", align("--no-cache")[0]
    yield "The same with `--no-encoder`", align("--no-cache", "--no-encoder")[0]


def runs():
    rounds = [dict(round_of_runs()) for _ in range(ROUNDS)]
    heading("Work", "Median seconds", "Median in T", f"Range of {ROUNDS} rounds")
    for label in rounds[0]:
        seconds = statistics.median(times[label] for times in rounds)
        shares = [times[label] / next(iter(times.values())) for times in rounds]
        row(label, f"{seconds:.1f}", f"{statistics.median(shares):.3f}", f"{min(shares):.3f}–{max(shares):.3f}")


def methods():
    """With the text already tagged, which would otherwise hide the differences."""
    heading("2,000 terms", "Task", "Seconds", "Times `direct` with cosine", "Peak MB")
    thesaurus = [part for path in (DATA / "thesaurus").iterdir() for part in ("--thesaurus", path)]
    for name, chosen in (("wind-fr-en", [m for m in METHODS if m not in METHODS[5:7]]), ("wind-de-fr", METHODS[5:7])):
        align("--method", "cognate", "--term-count", "1", name=name)
        unit = align("--method", "direct", "--similarity", "cosine", name=name)[0]
        for method in chosen:
            seconds, megabytes = align("--method", method, *thesaurus * (name == "wind-de-fr"), name=name)
            row(method, name, f"{seconds:.0f}", f"{seconds / unit:.1f}", f"{megabytes:.0f}")


def watched_run(client, project):
    """The run's own seconds. It is polled as seldom as the page does, since the web server shares the cores."""
    number = client.post(f"projects/{project}/runs/")["id"]
    run = until(lambda: (state := client.get(f"runs/{number}/"))["finished"] and state, 600, 1)
    assert run["status"] == "done", run
    return (datetime.fromisoformat(run["finished"]) - datetime.fromisoformat(run["created"])).total_seconds()


def workers():
    """Outside Postgres and Redis; each worker on one core, with a working folder of its own.

    A second project shares no stored result with the first, but finds the taggers and the encoder loaded.
    """
    states = ("just started", "already running")
    seconds, lists = defaultdict(list), {}
    for count in (1, 2) * ROUNDS:
        with tempfile.TemporaryDirectory() as folder, outside_services() as environment, ExitStack() as stack:
            environment["BILEX_STORAGE"] = f"{folder}/storage"
            server = Server(f"{folder}/web", environment).start("--workers", "0")
            stack.callback(server.stop)
            for core in range(count):
                stack.callback(Worker(f"{folder}/worker{core}", environment, core).start().stop)
            client = server.add_user("benchmark")
            for state in states:
                project = client.project(WIND / "fr", WIND / "en", DICTIONARY)
                seconds[state, count].append(watched_run(client, project))
            lists[count] = lists.get(count) or client.lists(project)
    heading("Workers", "One: median seconds", "Two", "Median gain", f"Range of {ROUNDS} rounds")
    for state in states:
        one, two = seconds[state, 1], seconds[state, 2]
        gains = [slow / fast for slow, fast in zip(one, two, strict=True)]
        medians = (f"{statistics.median(times):.1f}" for times in (one, two))
        row(state, *medians, f"{statistics.median(gains):.2f}", f"{min(gains):.2f}–{max(gains):.2f}")
    print("The same candidates:", lists[1] == lists[2])


def seconds_to_first_term(server, browser, corpora):
    """In the browser, from choosing the files until the review page shows candidates."""
    client = server.user("benchmark")
    project = client.post("projects/", name="Timed", source_language="fr", target_language="en")["id"]
    page = browser.new_context(base_url=server.url).new_page()
    page.set_default_timeout(600_000)
    page.goto(f"/projects/{project}/corpus/")
    page.fill("[name=username]", "benchmark")
    page.fill("[name=password]", PASSWORD)
    page.keyboard.press("Enter")
    page.locator(".upload").first.wait_for()
    files = [sorted((corpora / "fr").iterdir()), sorted((corpora / "en").iterdir()), [DICTIONARY]]
    started = time.monotonic()
    for field, chosen in zip(page.locator(".upload input").all(), files, strict=False):
        field.set_input_files(chosen)
    page.locator("[name='ids[]']").nth(len(files[0] + files[1]) - 1).wait_for()
    page.get_by_role("link", name=DICTIONARY.name).wait_for()
    page.goto(f"/projects/{project}/runs/")
    page.get_by_role("button", name="Start a run").click()
    page.get_by_role("link", name="Review the candidates").click()
    page.locator("#candidates > li").first.wait_for()
    return time.monotonic() - started


def first():
    """On the turbines corpora, which have about 50,000 words a side. The second project finds the models loaded."""
    seconds = defaultdict(list)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for _ in range(ROUNDS):
            with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
                server = Server(folder).start()
                stack.callback(server.stop)
                server.wait_until_healthy()
                for state in ("just started", "already running"):
                    seconds[state].append(seconds_to_first_term(server, browser, DATA / "corpora" / "turbines"))
    heading("Workers", "Median seconds", f"Range of {ROUNDS} rounds")
    for state, times in seconds.items():
        row(state, f"{statistics.median(times):.0f}", f"{min(times):.0f}–{max(times):.0f}")


if __name__ == "__main__":
    {"runs": runs, "first": first, "methods": methods, "workers": workers}[sys.argv[1]]()
