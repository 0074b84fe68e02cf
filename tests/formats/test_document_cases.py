"""Small files in the shapes that real tools write, through `bilex read-text`."""

import tomllib
from argparse import Namespace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bilexweb.cli.reading import read_text
from extraction.formats.documents import Document, read_documents

FOLDER = Path(__file__).parent / "documents"
CASES = tomllib.loads((FOLDER / "cases.toml").read_text(encoding="utf-8"))["case"]
WARNING = {case["file"] for case in CASES if case.get("warns")}
LANGUAGES = {case["file"]: case["lang"] for case in CASES}


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['file']}-{case['lang']}")
def test_case(case, capsys):
    read_text(Namespace(file=FOLDER / case["file"], lang=case["lang"]))
    text, errors = (" ".join(stream.split()) for stream in capsys.readouterr())
    assert [part for part in case.get("contains", []) if part not in text] == [], text
    assert [part for part in case.get("lacks", []) if part in text] == []
    assert [part for part in case.get("stderr_contains", []) if part not in errors] == []
    assert bool(errors) == (case["file"] in WARNING), errors


@pytest.mark.parametrize("name", LANGUAGES)
@settings(max_examples=12)
@given(st.floats(0, 1), st.integers(0, 300), st.binary(max_size=4))
def test_a_damaged_file_gives_text_or_a_message(name, where, lost, put):
    data = (FOLDER / name).read_bytes()
    place = int(where * len(data))
    found = list(read_documents(name, data[:place] + put + data[place + lost :], LANGUAGES[name]))
    assert found
    assert all(one.text if isinstance(one, Document) else str(one).startswith(name) for one in found)
