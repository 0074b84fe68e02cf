"""Opening a term and saving a decision, with 20,000 terms, 400,000 candidates and 50,000 entries."""

import random
import statistics
import tempfile
import time
import uuid

from benchmarks.common import heading, row
from tests.server import Server

REQUESTS = 500
# Copies of a real run's rows under new names, so that rows keep their real size.
TERM = "frequency, pattern, length, termhood, specificity, c_value, cohesion, spread, confidence, requested"
GROW = f"""
CREATE TEMP TABLE copy AS SELECT runs_term.*, n, nextval(pg_get_serial_sequence('runs_term', 'id')) AS new
  FROM runs_term, generate_series(1, 39) n;
INSERT INTO runs_term (id, run_id, position, text, search, spellings, {TERM})
  SELECT new, run_id, position + 500 * n, text || '#' || n, search || n, ARRAY[spellings[1] || '#' || n], {TERM}
  FROM copy;
INSERT INTO runs_candidate (term_id, rank, text, spellings, frequency, score, confidence, reasons)
  SELECT new, rank, c.text, c.spellings, c.frequency, score, c.confidence, reasons
  FROM copy JOIN runs_candidate c ON c.term_id = copy.id;
INSERT INTO runs_unit (side_id, key, text, search, spellings, frequency, forms, variants, base, examples, facts)
  SELECT side_id, key || '#' || n, text || '#' || n, search || n, ARRAY[key || '#' || n],
    frequency, forms, variants, base, examples, facts
  FROM runs_unit, generate_series(1, 39) n;
"""


def main(server):
    client = server.add_user("benchmark")
    project = client.project()
    client.run(project, term_count=500)
    server.sql(GROW)
    table = "fr\ten\n" + "".join(f"terme numéro {number}\tterm number {number}\n" for number in range(50_000))
    started = time.monotonic()
    client.upload(f"projects/{project}/lexicon/import/", "entries.tsv", table.encode())
    print(f"Importing the entries took {time.monotonic() - started:.0f} s.")
    server.sql("ANALYZE")
    print(
        [
            server.sql(f"SELECT count(*) FROM {name}")[0][0]
            for name in ("runs_term", "runs_candidate", "lexicon_concept")
        ]
    )

    times = {}

    def timed(label, call, *arguments, **body):
        started = time.perf_counter()
        answer = call(*arguments, **body)
        times.setdefault(label, []).append(1000 * (time.perf_counter() - started))
        return answer

    for term in random.Random(0).sample(client.terms(project), REQUESTS):
        timed("A trivial request: one project", client.get, f"projects/{project}/")
        target = timed("Opening a term", client.get, f"terms/{term['id']}/")["candidates"][0]["text"]
        decision = {"source": term["text"], "target": target, "verdict": "accepted", "batch": str(uuid.uuid4())}
        timed("Accepting a pair", client.post, f"projects/{project}/decisions/", **decision)
    server.sql("ANALYZE review_decision")  # as autovacuum does within a minute
    for _ in range(20):
        timed("Listing all 20,000 terms", client.terms, project)
        timed("Searching the lexicon", client.get, f"projects/{project}/lexicon/", search="number 4217")
    heading("Request", "95th percentile, ms", "Times the trivial one")
    slow = {label: statistics.quantiles(values, n=20, method="inclusive")[-1] for label, values in times.items()}
    for label, value in slow.items():
        row(label, f"{value:.0f}", f"{value / next(iter(slow.values())):.1f}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        running = Server(folder).start()
        try:
            main(running)
        finally:
            running.stop()
