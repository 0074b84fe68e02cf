"""How soon, and in how much memory, a file past each default limit is refused."""

import gzip
import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.common import heading, row
from extraction.formats.limits import DEFAULTS, MEGABYTE
from tests.formats.makers import xlsx
from tests.server import zipped

TEXT = ("read-text", "--lang", "fr")
TABLE = ("read-dictionary", "--source-lang", "fr", "--target-lang", "en")
THESAURUS = ("align", *TABLE[1:], "--source", ".", "--target", ".", "--output", "out.tsv", "--thesaurus")
TOO_MANY = DEFAULTS["MAX_ENTRIES"] + 1


def megabytes(count):
    return b"mot " * (count * MEGABYTE // 4)


def nested(depth):
    return zipped({"a.zip": nested(depth - 1)} if depth > 1 else {"a.txt": "Un mot."})


def entities():
    chain = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
    return f'<!DOCTYPE martif [<!ENTITY e0 "mot">{chain}]><martif>&e10;</martif>'.encode()


CASES = {
    "large.txt": (TEXT, lambda: megabytes(201)),
    "unpacks-large.zip": (TEXT, lambda: zipped(dict.fromkeys(("a.txt", "b.txt", "c.txt"), megabytes(190)))),
    "many-files.zip": (TEXT, lambda: zipped({f"{n}.txt": "Un mot." for n in range(200_000)})),
    "nested.zip": (TEXT, lambda: nested(4)),
    "many-rows.csv": (TABLE, lambda: b"mot,word\n" * TOO_MANY * 10),
    "far-cell.xlsx": (TABLE, lambda: xlsx([["mot", "word"]], far_cell=True)),
    "unpacks-large.dict.dz": (TABLE, lambda: gzip.compress(megabytes(190)) * 10),
    "many-entries.tbx": (TABLE, lambda: b"<martif>" + b"<termEntry/>" * TOO_MANY + b"</martif>"),
    "entities.tbx": (TABLE, entities),
    "nested.tbx": (TABLE, lambda: b"<martif>" + b"<a>" * 10**6 + b"</a>" * 10**6 + b"</martif>"),
    "many-labels.ttl": (THESAURUS, lambda: b'<a> skos:prefLabel "mot"@fr .\n' * TOO_MANY),
}


def write(path):
    path.write_bytes(CASES[path.name][1]())


if __name__ == "__main__":
    heading("File", "Seconds", "Peak MB", "Message")
    # Written by another process, since a command starts with its parent's peak memory.
    with tempfile.TemporaryDirectory() as folder, multiprocessing.Pool(1) as pool:
        for name, (command, _) in CASES.items():
            pool.apply(write, [Path(folder, name)])
            started = time.monotonic()
            process = subprocess.Popen(
                [sys.executable, "-m", "bilexweb", *command, name], cwd=folder, stderr=subprocess.PIPE, text=True
            )
            message = process.stderr.read().strip()
            _, status, usage = os.wait4(process.pid, 0)
            assert status and "\n" not in message, message
            row(name, f"{time.monotonic() - started:.1f}", usage.ru_maxrss // 1024, message)
