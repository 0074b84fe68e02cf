"""The tests' own comparison of ranked lists must not hide a real difference."""

import pytest

from tests.rounding import Ranking

ROWS = [("a", 3, "listed"), ("b", 2, ""), ("c", 2.00001, ""), ("d", 1, "")]


@pytest.mark.parametrize(
    ("rows", "is_equal"),
    [
        ([ROWS[0], ROWS[2], ROWS[1], ROWS[3]], True),
        ([*ROWS[:3], ("e", 1.00001, "")], True),
        ([("b", 3, ""), ("a", 2, "listed"), *ROWS[2:]], False),
        ([("e", 3, "listed"), *ROWS[1:]], False),
        ([("a", 3.01, "listed"), *ROWS[1:]], False),
        ([("a", 3, "spelled alike"), *ROWS[1:]], False),
        (ROWS[:3], False),
    ],
)
def test_only_rounding_is_allowed_for(rows, is_equal):
    assert (Ranking(rows) == Ranking(ROWS)) is is_equal
