"""Comparing computed results, whose last bits depend on the order of sums, and so on batches and the machine."""

import pytest

ROUNDING = 1e-4  # far more than such differences, and far less than a real one


def near(expected, tolerance=ROUNDING):
    """Equal to a number, or to a list or array of numbers, that differs only by rounding."""
    return pytest.approx(expected, abs=tolerance)


class Ranking:
    """Rows of a text, its score and any details, best first.

    Two are equal if they differ only by rounding, which may swap near ties, or put another of them in the last place.
    """

    def __init__(self, rows, tolerance=ROUNDING):
        self.rows, self.tolerance = list(rows), tolerance
        self.texts = [row[0] for row in self.rows]
        self.scores = [row[1] for row in self.rows]

    def __eq__(self, other):
        return self.scores == near(other.scores, self.tolerance) and self._is_in(other) and other._is_in(self)

    def _is_in(self, other):
        theirs = {text: (near(score, self.tolerance), details) for text, score, *details in other.rows}
        return all(
            (score, details) == theirs[text] if text in theirs else score == near(other.scores[-1], self.tolerance)
            for text, score, *details in self.rows
        )

    def __repr__(self):
        return f"Ranking({self.rows})"
