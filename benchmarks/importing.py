"""How long a decision waits while 20,000 entries are previewed, imported or changed."""

import statistics
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import count

from benchmarks.common import heading, row
from tests.server import Client, Server

ENTRIES = 20_000


def glossary(definition):
    rows = (f"terme numéro {number}\tterm number {number}\t{definition} {number}.\n" for number in range(ENTRIES))
    return ("fr\ten\tdefinition\n" + "".join(rows)).encode()


def main(server):
    importer = server.user("importer")
    reviewer = Client(server.url, importer.token)
    base = f"projects/{importer.post('projects/', name='Import', source_language='fr', target_language='en')['id']}/"
    numbers = count()

    def measure(label, name, content, **fields):
        """Accepts one new pair after another for as long as the upload takes."""
        waits = []
        started = time.monotonic()
        with ThreadPoolExecutor(1) as pool:
            upload = pool.submit(importer.upload, f"{base}lexicon/import/", name, content, **fields)
            while not upload.done():
                number, asked = next(numbers), time.monotonic()
                reviewer.post(f"{base}decisions/", source=f"mot {number}", target=f"word {number}", verdict="accepted")
                waits.append(time.monotonic() - asked)
                time.sleep(0.1)
        result = upload.result()["result"]
        figures = time.monotonic() - started, statistics.median(waits), max(waits)
        row(label, result["added"] + result["merged"], *(f"{seconds:.2f}" for seconds in figures))

    heading("During", "Entries added or changed", "It takes, s", "A decision's median, s", "Its longest, s")
    reviewer.post(f"{base}decisions/", source="premier", target="first", verdict="accepted")  # loads what loads once
    measure("A preview of new entries", "a.tsv", glossary("Old"), preview=True)
    measure("Their import", "a.tsv", glossary("Old"))
    measure("A preview that changes each", "a.tsv", glossary("New"), preview=True)
    measure("Its import", "a.tsv", glossary("New"))
    exported = importer.call("GET", f"{base}export.csv").content
    measure("An import of an export with each row edited", "b.csv", exported.replace(b"New ", b"Edited "))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        running = Server(folder).start()
        try:
            main(running)
        finally:
            running.stop()
