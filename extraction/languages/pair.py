"""The two languages of a project, a dictionary or a run."""

from typing import NamedTuple


class LanguagePair(NamedTuple):
    """ISO 639-1 codes. Terms are extracted from the source language, and translated into the target language."""

    source: str
    target: str

    def other(self, code: str) -> str:
        """The target language for the source language, and the source language for any other."""
        return self.target if code == self.source else self.source
