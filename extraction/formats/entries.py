"""A termbase entry as it is exchanged: one concept with its terms."""

from dataclasses import dataclass, field

from extraction.messages import Message

STATUSES = ("preferred", "admitted", "deprecated")
PARTS_OF_SPEECH = ("noun", "verb", "adjective", "adverb", "other")
GENDERS = ("masculine", "feminine", "neuter", "other")
TERM_TYPES = ("fullForm", "acronym", "abbreviation", "shortForm", "variant", "phrase")
PICKLISTS = {"status": STATUSES, "part_of_speech": PARTS_OF_SPEECH, "gender": GENDERS, "term_type": TERM_TYPES}

_SYNONYMS = {
    "status": {
        "superseded": "deprecated",
        "obsolete": "deprecated",
        "notrecommended": "deprecated",
        "forbidden": "deprecated",
    },
    "part_of_speech": {
        "n": "noun",
        "nom": "noun",
        "propernoun": "noun",
        "v": "verb",
        "adj": "adjective",
        "adv": "adverb",
    },
    "gender": {"m": "masculine", "f": "feminine", "n": "neuter", "othergender": "other"},
    "term_type": {"initialism": "acronym", "phraseologicalunit": "phrase"},
}


@dataclass
class EntryTerm:
    language: str
    text: str
    status: str = ""
    part_of_speech: str = ""
    gender: str = ""
    term_type: str = ""
    context: str = ""
    context_source: str = ""
    note: str = ""

    def describe(self, name: str, value: str) -> None:
        """Sets a field. A value that a picklist lacks goes to the note, so that it is not lost."""
        if name not in PICKLISTS:
            setattr(self, name, joined(getattr(self, name), value))
            return
        key = "".join(filter(str.isalnum, value.lower())).removesuffix("admnsts").removesuffix("term")
        choice = ({choice.lower(): choice for choice in PICKLISTS[name]} | _SYNONYMS[name]).get(key)
        if choice:
            setattr(self, name, choice)
        elif value:
            self.note = joined(self.note, f"{name.replace('_', ' ')}: {value}")


@dataclass
class Entry:
    terms: list[EntryTerm] = field(default_factory=list)
    identifier: str = ""
    subject: str = ""
    definition: str = ""
    definitions: dict[str, str] = field(default_factory=dict)  # those that belong to one language
    note: str = ""
    line: int = field(default=0, compare=False)


@dataclass
class Termbase:
    entries: list[Entry]
    skipped: list[Message] = field(default_factory=list)
    # For a table: its first rows as found, and the columns that the terms were taken from.
    preview: list[list[str]] = field(default_factory=list)
    columns: tuple[int, int] | None = None


def joined(first: str, second: str) -> str:
    """Both texts, unless the first holds the second already."""
    return first if f"\n{second}\n" in f"\n{first}\n" or not second else f"{first}\n{second}" if first else second
