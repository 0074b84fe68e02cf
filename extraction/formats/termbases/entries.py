"""A termbase entry as it is exchanged: one concept with its terms, in any number of languages."""

import unicodedata
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field, replace

from extraction.messages import Message

LONGEST_TERM = 200
STATUSES = ("preferred", "admitted", "deprecated")
PARTS_OF_SPEECH = ("noun", "verb", "adjective", "adverb", "other")
GENDERS = ("masculine", "feminine", "neuter", "other")
TERM_TYPES = ("fullForm", "acronym", "abbreviation", "shortForm", "variant", "phrase")
PICKLISTS = {"status": STATUSES, "part_of_speech": PARTS_OF_SPEECH, "gender": GENDERS, "term_type": TERM_TYPES}
TERM_TEXTS = ("context", "context_source", "note")
ENTRY_TEXTS = ("subject", "definition", "note")

_BEST_FIRST = ("preferred", "", "admitted", "deprecated")

# What a file says beyond Bilex's own fields, by the file's name for it. Several values stand one a line.
Fields = dict[str, str]


@dataclass
class EntryTerm:
    """One term of an entry, with all that is said of it."""

    language: str  # "en", whatever the region
    text: str
    status: str = ""
    part_of_speech: str = ""
    gender: str = ""
    term_type: str = ""
    context: str = ""
    context_source: str = ""
    note: str = ""
    variety: str = ""  # "en-GB", if the term belongs to one region or script
    fields: Fields = field(default_factory=dict)
    # In a lexicon: the acceptances that it stands on, as long as nobody has typed, edited or imported it.
    claims: list[int] = field(default_factory=list, compare=False, repr=False)
    # Also there: the attributes that were filled in from the documents and that nobody has edited, with their claim.
    filled: dict[str, int] = field(default_factory=dict, compare=False, repr=False)

    def copy(self) -> "EntryTerm":
        """An equal term that shares nothing with this one."""
        return replace(self, fields=dict(self.fields), claims=list(self.claims), filled=dict(self.filled))

    def unfill(self, name: str) -> None:
        """Empties an attribute that was filled in. A context goes with its source."""
        del self.filled[name]
        for attribute in filled_together(name):
            setattr(self, attribute, "")

    def yield_to(self, other: "EntryTerm") -> None:
        """Empties what was filled in, where the other term has a person's value."""
        for name in list(self.filled):
            if name not in other.filled and any(getattr(other, attribute) for attribute in filled_together(name)):
                self.unfill(name)

    @classmethod
    def tagged(cls, tag: str, text: str) -> "EntryTerm":
        """A term of the language or variety `tag`."""
        language = tag.partition("-")[0]
        return cls(language, text, variety=tag if tag != language else "")

    @property
    def tag(self) -> str:
        """The code of its variety, or else of its language."""
        return self.variety or self.language

    @property
    def spelling(self) -> tuple[str, str]:
        """Its language and text. Case and hyphens count: "Pa" is not "PA", and only "e-mail" may be deprecated."""
        return self.language, unicodedata.normalize("NFC", self.text)

    @property
    def is_deprecated(self) -> bool:
        """Whether it must not be used."""
        return self.status == "deprecated"


@dataclass
class Entry:
    """One concept: its terms, and what describes it as a whole or in one language."""

    terms: list[EntryTerm] = field(default_factory=list)
    identifier: str = ""  # in the file that it came from
    subject: str = ""
    definition: str = ""
    definitions: dict[str, str] = field(default_factory=dict)  # by language or variety
    note: str = ""
    fields: Fields = field(default_factory=dict)
    language_fields: dict[str, Fields] = field(default_factory=dict)  # by language or variety
    line: int = field(default=0, compare=False)

    def copy(self) -> "Entry":
        """An equal entry that shares nothing with this one. Many times quicker than `deepcopy`."""
        return replace(
            self,
            terms=[term.copy() for term in self.terms],
            definitions=dict(self.definitions),
            fields=dict(self.fields),
            language_fields={tag: dict(fields) for tag, fields in self.language_fields.items()},
        )

    def terms_in(self, language: str) -> list[EntryTerm]:
        """Its terms in a language, of whatever variety."""
        return [term for term in self.terms if term.language == language]

    def only_in(self, languages: Collection[str]) -> "Entry":
        """The entry without the terms, definitions and fields of other languages. It may have no term left."""
        return replace(
            self,
            terms=[term for term in self.terms if term.language in languages],
            definitions={tag: text for tag, text in self.definitions.items() if tag.partition("-")[0] in languages},
            language_fields={
                tag: one for tag, one in self.language_fields.items() if tag.partition("-")[0] in languages
            },
        )

    @property
    def languages(self) -> set[str]:
        """Those that it has a term in."""
        return {term.language for term in self.terms}

    def section_key(self, tag: str) -> str:
        """The key of `definitions` for the terms in `tag`: their language, unless it has other varieties too."""
        language = tag.partition("-")[0]
        return language if all(term.tag == tag for term in self.terms_in(language)) else tag


@dataclass
class EntryRows:
    """The rows of a table that were gathered into one entry, each as an entry of its own."""

    rows: list[Entry]
    group: str = ""  # the id that they share
    # In Bilex's export: the versions that the rows name, and the rows that any entry would have in this file's columns.
    stamps: set[str] = field(default_factory=set)
    reread: Callable[[Entry], list[Entry]] | None = None


@dataclass
class Termbase:
    """The entries that were read from a file, and what of the file was not kept."""

    entries: list[Entry]
    skipped: list[Message] = field(default_factory=list)  # one for each row that was not read
    not_kept: list[Message] = field(default_factory=list)  # what else of the file has no place in an entry
    is_table: bool = False  # it then says only what it has columns for
    lists_pairs: bool = False  # rather than concepts, so that another row may add to the same concept
    # For a table: its first rows as found, and the columns that the terms were taken from.
    preview: list[list[str]] = field(default_factory=list)
    columns: tuple[int, int] | None = None
    rows: list[EntryRows] = field(default_factory=list)  # of each entry


def filled_together(name: str) -> tuple[str, ...]:
    """The attributes that are filled in and emptied with this one, itself included."""
    return ("context", "context_source") if name == "context" else (name,)


def holds_lines(text: str, lines: str) -> bool:
    """Whether `lines` stand in the text as whole lines."""
    return f"\n{lines}\n" in f"\n{text}\n"


def joined(first: str, second: str) -> str:
    """Both texts, one below the other, unless one of them holds the other already."""
    if not second or holds_lines(first, second):
        return first
    if not first or holds_lines(second, first):
        return second
    return f"{first}\n{second}"


def add_field(fields: Fields, name: str, value: str) -> None:
    """Adds a value to a field, on a line below what it has. An empty or repeated value adds nothing."""
    if value:
        fields[name] = joined(fields.get(name, ""), value)


def status_rank(status: str) -> int:
    """A status's place from best to worst: 0 for preferred, and the highest for deprecated."""
    return _BEST_FIRST.index(status)


def best_first(terms: Iterable[EntryTerm]) -> list[EntryTerm]:
    """The terms sorted by status: preferred, none, admitted, deprecated."""
    return sorted(terms, key=lambda term: status_rank(term.status))
