"""What a format's module is given, and what it gives back."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePosixPath
from typing import NamedTuple

from extraction.formats.containers.archives import Archive, Budget, is_zip
from extraction.formats.containers.xml import declared_encoding
from extraction.formats.text.decoding import decode
from extraction.messages import InputError, Message

Unit = dict[str, str]  # a translation unit: its text by language code, the original first

DEEPEST = 256  # levels of nesting, as for XML

_HEAD = 30_000  # characters
_PROLOG = re.compile(r"(?:\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*(?:\[.*?\]\s*)?>)*+", re.DOTALL | re.IGNORECASE)
_START_TAG = re.compile(r"<(?:[\w.-]+:)?([A-Za-z_][\w.-]*)[\s/>]")


@dataclass
class File:
    """An uploaded file, or a member of an archive, with the readings of it that formats share."""

    name: str
    data: bytes
    language: str  # the one asked for
    budget: Budget

    @property
    def suffix(self) -> str:
        """The end of its name in lower case, such as ".pdf"."""
        return PurePosixPath(self.name).suffix.lower()

    @cached_property
    def text(self) -> str:
        """Its decoded text. Raises InputError for a binary file."""
        return decode(self.data, [self.language], declared_encoding(self.data))

    @cached_property
    def head(self) -> str:
        """The start of the text, to recognise a format by. Empty for a binary file."""
        try:
            return self.text[:_HEAD].lstrip("\ufeff")
        except InputError:
            return ""

    @cached_property
    def root(self) -> str:
        """The name of the XML or HTML element that the file starts with, if any."""
        prolog = _PROLOG.match(self.head)
        tag = _START_TAG.match(self.head, prolog.end() if prolog else 0)
        return tag.group(1) if tag else ""

    @cached_property
    def archive(self) -> Archive:
        """The file opened as a zip. Raises InputError if it is none."""
        if not is_zip(self.data):
            raise damaged()
        return Archive(self.data, self.budget)

    @cached_property
    def package(self) -> str:
        """The kind of zip that the file is, as `Archive.kind` names it. Empty for any other file."""
        return self.archive.kind if is_zip(self.data) else ""


class Member(NamedTuple):
    """A file inside another. `read` may raise InputError, which then concerns this member alone."""

    path: str
    read: Callable[[], bytes]


@dataclass
class Content:
    """A file's prose as `text`, or as `units` if it says which language each part is in."""

    text: str = ""  # a paragraph a line, unless it is `wrapped`
    wrapped: bool = False
    units: list[Unit] | None = None
    members: Sequence[Member] = ()  # read as documents of their own
    warnings: list[Message] = field(default_factory=list)
    former_texts: dict[str, str] = field(default_factory=dict)  # by language, for `Document.former_digest`


@dataclass(frozen=True)
class Format:
    """How one kind of file is recognised and read.

    A file goes to the first format that `recognises` its content, or else to the one with its suffix.
    """

    read: Callable[[File], Content]
    suffixes: tuple[str, ...] = ()
    recognises: Callable[[File], object] = lambda file: False


def damaged() -> InputError:
    """The error for a file that cannot be parsed as its format."""
    return InputError("It is damaged, or is not the kind of file that its name says.")


def locked() -> InputError:
    """The error for a file that needs a password."""
    return InputError("It is locked with a password. Save a copy without one.")


def too_deep() -> InputError:
    """The error for markup that is nested past the limit."""
    return InputError("Its markup is nested too deeply to read.")
