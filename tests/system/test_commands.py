import csv

import pytest

from tests.algorithms.test_transducers import PAIRS
from tests.formats import makers
from tests.server import SAMPLES, Process

SIDES = ["--source", SAMPLES / "fr", "--target", SAMPLES / "en", "--source-lang", "fr", "--target-lang", "en"]


@pytest.fixture(scope="module")
def bilex(folder):
    return Process(folder).command


def table(path):
    with open(path, encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def test_terms(bilex, tmp_path):
    assert bilex("terms", SAMPLES / "fr", "--lang", "fr", "--output", tmp_path / "out").returncode == 0
    rows = {row["term"]: row for row in table(tmp_path / "out")}
    assert rows["cellule bêta"]["forms"] == "cellules bêta|cellule bêta"
    assert "jour" not in rows


def test_align(bilex, tmp_path):
    (tmp_path / "terms").write_text("Pertes de poids\ngouvernail\n")
    options = ["--dictionary", SAMPLES / "dictionary.tsv", "--terms", tmp_path / "terms", "--top", 3, "--no-encoder"]
    done = bilex("align", *SIDES, *options, "--output", tmp_path / "out")
    assert "“gouvernail” is absent" in done.stderr
    rows = table(tmp_path / "out")
    assert (len(rows), rows[0]["source"], rows[0]["rank"], rows[0]["target"]) == (
        3,
        "Pertes de poids",
        "1",
        "weight loss",
    )


@pytest.mark.parametrize(
    ("method", "word", "expected"), [("weighted", "zoographie", "zoography"), ("ostia", "biographie", "biography")]
)
def test_transduce(bilex, tmp_path, method, word, expected):
    (tmp_path / "pairs").write_text("".join(f"{ours}\t{theirs}\n" for ours, theirs in PAIRS if "graph" in ours))
    (tmp_path / "words").write_text(word)
    bilex(
        "transduce",
        "--train",
        tmp_path / "pairs",
        "--terms",
        tmp_path / "words",
        "--method",
        method,
        "--output",
        tmp_path / "out",
    )
    assert table(tmp_path / "out")[0]["target"] == expected


def test_reading(bilex, tmp_path):
    (tmp_path / "a.docx").write_bytes(makers.word(["Le cœur bat."]))
    (tmp_path / "d.xlsx").write_bytes(makers.xlsx([("English", "French"), ("heart", "cœur")]))
    assert bilex("read-text", tmp_path / "a.docx", "--lang", "fr").stdout == "Le cœur bat.\n"
    assert (
        bilex("read-dictionary", tmp_path / "d.xlsx", "--source-lang", "fr", "--target-lang", "en").stdout
        == "cœur\theart\n"
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["terms", "missing", "--lang", "fr", "--output", "out"], "missing: It cannot be read"),
        (["terms", SAMPLES / "fr", "--lang", "xx", "--output", "out"], "Unknown language"),
        (["terms", SAMPLES / "fr", "--lang", "fr", "--output", "missing/out"], "folder that exists"),
        (["read-text", min((SAMPLES / "en").iterdir()), "--lang", "fr"], "seems to be in English"),
        (["align", *SIDES, "--method", "direct", "--output", "out"], "needs a dictionary"),
        (["align", *SIDES, "--dictionary", "missing.tsv", "--output", "out"], "missing.tsv: No such file"),
        (["worker"], "No server is running"),
        (["adduser", "somebody", "--password-stdin"], "too short"),
    ],
)
def test_a_failure_is_one_clear_line(bilex, arguments, message):
    failed = bilex(*arguments)
    assert (failed.returncode, len(failed.stderr.splitlines())) == (1, 1), failed.stderr
    assert message in failed.stderr
