"""A client's marks, however they have rearranged and saved the list."""

import csv
import io
import random

import pytest

from extraction.formats.glossaries.marks import Mark, read_marks
from extraction.messages import InputError

TERMS = ["pale", "mât, haubané", 'dit "Darrieus"', "rotor; tripale", "null", "éolienne à axe vertical"]
MARKS = {"yes": True, "OUI": True, "x": True, "No.": False, "0": False, "": None}


@pytest.mark.parametrize("seed", range(30))
def test_marks_are_found_in_any_order_of_columns(seed):
    chance = random.Random(seed)
    columns = chance.sample(["Term", "Keep? (yes or no)", "Comment", "Context", "Their own"], 5)
    rows = [
        {"Term": term, "Keep? (yes or no)": mark, "Comment": chance.choice(["", "voir, p. 3"]), "Context": "a; b, c"}
        for term, mark in zip(TERMS, chance.sample(list(MARKS), len(TERMS)), strict=True)
    ]
    text = io.StringIO()
    writer = csv.DictWriter(text, columns, delimiter=chance.choice(",;\t"))
    writer.writeheader()
    writer.writerows(rows)
    data = text.getvalue().encode(chance.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    expected = [Mark(row["Term"], MARKS[row["Keep? (yes or no)"]], row["Comment"]) for row in rows]
    assert read_marks("list.csv", data, "fr") == ([one for one in expected if one[1:] != (None, "")], [])


def test_rows_that_cannot_be_understood_are_named():
    marks, problems = read_marks("list.csv", b"Terme,Garder ?\npale,oui\nrotor,bof\n,non\n", "fr")
    assert marks == [Mark("pale", True, "")]
    assert [(problem.values["file"], problem.values["line"]) for problem in problems] == [
        ("list.csv", 3),
        ("list.csv", 4),
    ]


@pytest.mark.parametrize("data", [b"", b"pale\nrotor\n", b"Term,Keep?\n", b"Term,Keep?\npale,\n", b"PK\x03\x04"])
def test_a_file_without_marks_is_refused(data):
    with pytest.raises(InputError, match=r"list\.csv"):
        read_marks("list.csv", data, "fr")
