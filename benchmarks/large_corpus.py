"""Writes 7.4 million words of real English, from Debian's documentation packages, into a folder."""

import gzip
import subprocess
import sys
import tempfile
from pathlib import Path

from lxml import html

PACKAGES = ("linux-doc-6.1", "python3.11-doc", "perl-doc", "postgresql-doc-15", "python-django-doc", "git-doc")
WORDS = 7_400_000
WORDS_A_FILE = 50_000


def texts(folder):
    for path in sorted(folder.rglob("*")):
        if not path.is_file() or "translations" in path.parts:
            continue
        if path.name.endswith((".rst.txt", ".pod")) and "linux" not in str(path):
            yield path.read_text(errors="replace")
        elif path.name.endswith(".rst.gz"):
            yield gzip.decompress(path.read_bytes()).decode(errors="replace")
        elif path.suffix == ".html" and any(name in str(path) for name in ("postgresql", "django", "git")):
            yield html.fromstring(path.read_bytes()).text_content()


def main(output):
    output.mkdir(parents=True)
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["apt-get", "download", "-qq", *PACKAGES], cwd=folder, check=True)
        for package in list(Path(folder).iterdir()):
            subprocess.run(["dpkg", "-x", package, folder], check=True)
        words = 0
        for text in texts(Path(folder)):
            with (output / f"{words // WORDS_A_FILE:03}.txt").open("a") as file:
                file.write(text + "\n\n")
            words += len(text.split())
            if words >= WORDS:
                break
    print(f"{words:,} words")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
