"""The list, its filters and the exports, with 100,000 entries in five languages."""

import json
import random
import statistics
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from importlib import import_module
from io import StringIO

from wordfreq import top_n_list

from benchmarks.common import heading, row
from extraction.spelling import search_key, squash
from tests.server import PASSWORD, Server

ENTRIES = 100_000
LANGUAGES = ("en", "fr", "de", "es", "nl")
ROUNDS = 40
FILTERS = {
    "No filter": {},
    "Page 1,000": {"page": 1000},
    "Two chosen languages": {"languages": "de,nl"},
    "Missing in German": {"missing": "de"},
    "No definition": {"missing": "definition"},
    "A search that finds many": {"search": "tion"},
    "A search that finds nothing": {"search": "zzyzx"},
    "A status": {"status": "deprecated"},
    "A subject field": {"subject": "Subject 7"},
    "Duplicates": {"flag": "duplicate"},
    "Four filters together": {"missing": "de,definition", "search": "tion", "subject": "Subject 7"},
}
CONCEPT = """id termbase_id heading identifier subject definition definitions note fields language_fields last_import
    last_import_name deleted version"""
TERM = """concept_id termbase_id language text key search status part_of_speech gender term_type context context_source
    note variety fields claims filled filled_by"""


def rows(termbase, numbers):
    """Rows of random words for the two tables. One entry in 20 lacks German, and a third have a definition."""
    chance = random.Random(numbers.start)
    words = {code: [word for word in top_n_list(code, 20_000)[500:] if word.isalpha()] for code in LANGUAGES}
    concepts, terms = [], []
    for number in numbers:
        codes = [code for code in LANGUAGES if code != "de" or number % 20]
        texts = {code: " ".join(chance.choices(words[code], k=2)) for code in codes}
        definition = "" if number % 3 else " ".join(chance.choices(words["en"], k=20))
        imported = json.dumps(
            {"terms": [{"language": code, "text": text} for code, text in texts.items()]}, ensure_ascii=False
        )
        described = (f"T-{number}", f"Subject {number % 40}", definition, "{}", "", "{}", "{}")
        concepts.append((number, termbase, search_key(texts["en"]), *described, imported, "terms.tbx", False, 1))
        for code, text in texts.items():
            status = "deprecated" if chance.random() < 0.01 else "preferred"
            context = " ".join(chance.choices(words[code], k=12))
            said = (status, "noun", "", "", context, "manual.pdf", "", "", *["{}"] * 4)
            terms.append((number, termbase, code, text, squash(text), search_key(text), *said))
    return concepts, terms


def load(server, termbase, numbers):
    """Loads the entries by COPY, and summarises them as an upgrade does."""
    with closing(server.connect()) as connection, connection.cursor() as cursor:
        connection.autocommit = True
        for table, columns, values in zip(("concept", "term"), (CONCEPT, TERM), rows(termbase, numbers), strict=True):
            lines = StringIO("".join("\t".join(map(str, one)) + "\n" for one in values))
            cursor.copy_from(lines, f"lexicon_{table}", columns=columns.split())
        cursor.execute("UPDATE projects_termbase SET first_languages = %s", [list(LANGUAGES)])
        cursor.execute("TRUNCATE lexicon_summary; ANALYZE")
        cursor.execute(import_module("bilexweb.lexicon.migrations.0009_summarise_entries").SUMMARISE)
        cursor.execute("VACUUM ANALYZE")  # as autovacuum does within a minute


def log_in(client):
    client.session.get(f"{client.url}/login/")
    form = {"username": "benchmark", "password": PASSWORD, "csrfmiddlewaretoken": client.session.cookies["bilex_csrf"]}
    client.session.post(f"{client.url}/login/", form).raise_for_status()


def time_the_list(client, termbase):
    """Takes the requests in turn, so that the machine's load falls on all alike."""
    trivial, times = f"api/v1/termbases/{termbase}/", {}
    routes = f"{trivial}entries/", f"termbases/{termbase}/"

    def timed(label, route, query):
        started = time.perf_counter()
        client.session.get(f"{client.url}/{route}", params=query).raise_for_status()
        times.setdefault((label, route), []).append(1000 * (time.perf_counter() - started))

    for _ in range(ROUNDS):
        for label, query in FILTERS.items():
            timed("", trivial, {})
            for route in routes:
                timed(label, route, query)
    medians = {key: statistics.median(values) for key, values in times.items()}
    unit = medians["", trivial]
    print(f"A trivial request, for the termbase's name, takes {unit:.1f} ms.")
    heading("The list", "Entries found", "API, ms", "Times the trivial one", "Page, ms", "Times the trivial one")
    for label, query in FILTERS.items():
        figures = (
            text for route in routes for text in (f"{medians[label, route]:.0f}", f"{medians[label, route] / unit:.1f}")
        )
        row(label, f"{client.get(f'termbases/{termbase}/entries/', **query)['count']:,}", *figures)


def export(server, client, termbase, kind):
    """The file's size, the time, and the most that any web process grew meanwhile."""

    def download():
        with client.session.get(f"{client.url}/api/v1/termbases/{termbase}/export.{kind}", stream=True) as response:
            response.raise_for_status()
            return sum(map(len, response.iter_content(1 << 16)))

    before = {process: process.memory_info().rss for process in server.children("gunicorn")}
    assert before
    growth, started = 0, time.monotonic()
    with ThreadPoolExecutor(1) as pool:
        size = pool.submit(download)
        while not size.done():
            growth = max(growth, *(process.memory_info().rss - rss for process, rss in before.items()))
            time.sleep(0.05)
    return f"{size.result() / 1e6:.0f}", f"{time.monotonic() - started:.0f}", f"{growth / 1e6:.0f}"


def main(server):
    client = server.user("benchmark")
    small, large = (client.post("termbases/", name=name)["id"] for name in ("Small", "Large"))
    load(server, large, range(1, ENTRIES + 1))
    load(server, small, range(ENTRIES + 1, ENTRIES + ENTRIES // 10 + 1))
    log_in(client)
    time_the_list(client, large)
    heading("Export", "Entries", "File, MB", "Takes, s", "The web process grows by, MB")
    for kind in ("tbx", "csv", "xlsx"):
        for termbase, count in ((small, ENTRIES // 10), (large, ENTRIES)):
            row(kind.upper(), f"{count:,}", *export(server, client, termbase, kind))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        running = Server(folder).start("--workers", "1")
        try:
            main(running)
        finally:
            running.stop()
