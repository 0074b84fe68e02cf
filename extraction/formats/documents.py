"""A file of any supported kind to the text that is analysed."""

import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import PurePosixPath

from extraction.formats import limits
from extraction.formats.archives import Archive, Budget, is_zip
from extraction.formats.decoding import decode
from extraction.formats.identify import language_name, other_language
from extraction.formats.layout import running_text
from extraction.formats.markup import html_text, markdown_text, tmx_texts
from extraction.formats.office import docx_text, open_document, open_text
from extraction.formats.pdf import pdf_text
from extraction.formats.xml import declared_encoding, local_name, parse_xml
from extraction.languages import get_language
from extraction.messages import InputError, Message, about_file

_HTML_START = re.compile(r"\s*(?:<\?xml[^>]*>\s*)?(?:<!--.*?-->\s*)*<(?:!doctype html|html)", re.IGNORECASE | re.DOTALL)
_PACKAGED = (".pdf", ".docx", ".odt", ".zip")


@dataclass
class Document:
    name: str
    language: str
    text: str
    seems: str | None = None  # the language that the text is in, if it is another

    @property
    def digest(self) -> str:
        """Equal for the same words, however they were laid out."""
        return hashlib.sha256("".join(self.text.split()).encode()).hexdigest()

    @property
    def words(self) -> int:
        """For a language without spaces, an estimate."""
        if get_language(self.language).spaced:
            return len(self.text.split())
        return round(sum(map(str.isalpha, self.text)) / 2)


def wrong_language(name: str, expected: str, seems: str) -> Message:
    return Message(
        "It seems to be in {found_language}, not {language}.",
        file=name,
        found_language=language_name(seems),
        language=language_name(expected),
    )


def duplicate(name: str, original: str) -> Message:
    return Message("It is a duplicate of {original}.", file=name, original=original)


def read_documents(name: str, data: bytes, language: str, other_side: str = "") -> Iterator[Document | Message]:
    """Each document in a file, or the reason why one cannot be read. Never raises InputError.

    A translation memory also gives a document in the language `other_side`.
    """
    return _Reader(language, other_side).read(name, data, 0)


class _Reader:
    def __init__(self, language: str, other_side: str) -> None:
        self.language, self.other_side = language, other_side
        self.budget = Budget()

    def read(self, name: str, data: bytes, depth: int) -> Iterator[Document | Message]:
        try:
            with about_file(name):
                limits.check_file(data)
                archive = Archive(data, self.budget) if is_zip(data) else None
                if archive and archive.kind == "zip":
                    yield from self._members(name, archive, depth)
                else:
                    yield from self._documents(name, *self._texts(name, data, archive))
        except InputError as error:
            yield error.message
        except RecursionError:
            yield Message("Its markup is nested too deeply to read.", file=name)

    def _members(self, name: str, archive: Archive, depth: int) -> Iterator[Document | Message]:
        most = limits.limit("MAX_ARCHIVE_DEPTH")
        if depth >= most:
            raise InputError(
                "Archives are nested deeper than the limit of {limit} (BILEX_MAX_ARCHIVE_DEPTH).", limit=most
            )
        members = list(archive.files())
        if not members:
            raise InputError("The archive holds no documents.")
        for path, member in members:
            try:
                with about_file(f"{name}/{path}"):
                    data = archive.read(member)
            except InputError as error:
                yield error.message
            else:
                yield from self.read(f"{name}/{path}", data, depth + 1)

    def _texts(self, name: str, data: bytes, archive: Archive | None) -> tuple[dict[str, str], bool]:
        """The raw text by language, and whether its lines may be wrapped."""
        suffix = PurePosixPath(name).suffix.lower()
        if archive:
            if archive.kind not in ("docx", "odt"):
                raise InputError("This kind of file is not read as a document. Save it as DOCX, ODT, PDF or text.")
            return {
                self.language: docx_text(archive) if archive.kind == "docx" else open_text(open_document(archive))
            }, False
        if data.lstrip().startswith(b"%PDF-") or (suffix == ".pdf" and b"%PDF-" in data[:1024]):
            return {self.language: pdf_text(data)}, True
        if data.startswith((b"\xd0\xcf\x11\xe0", b"{\\rtf")):
            if suffix == ".docx" and "EncryptedPackage".encode("utf-16-le") in data:
                raise InputError("It is locked with a password. Save a copy without one.")
            raise InputError("This kind of file is not read as a document. Save it as DOCX, ODT, PDF or text.")
        if suffix in _PACKAGED:
            raise InputError("It is damaged, or is not the kind of file that its name says.")
        text = decode(data, [self.language], declared_encoding(data))
        if suffix in (".html", ".htm", ".xhtml") or _HTML_START.match(text[:5000]):
            return {self.language: html_text(text)}, False
        if suffix == ".tmx" or re.search(r"<tmx\s", text[:1000]):
            return self._translation_memory(data), False
        if suffix in (".md", ".markdown"):
            return {self.language: markdown_text(text)}, False
        return {self.language: text}, True

    def _translation_memory(self, data: bytes) -> dict[str, str]:
        root = parse_xml(data)
        texts = tmx_texts(root) if local_name(root) == "tmx" else {}
        wanted = {code: texts[code] for code in (self.language, self.other_side) if code in texts}
        if not wanted:
            raise InputError(
                "The translation memory has no segment in {language}.", language=language_name(self.language)
            )
        return wanted

    def _documents(self, name: str, texts: dict[str, str], wrapped: bool) -> Iterator[Document]:
        for code, raw in texts.items():
            text = running_text(raw, get_language(code), wrapped)
            if not any(map(str.isalpha, text)):
                raise InputError("It is empty: it holds no words.")
            yield Document(name, code, text, other_language(text, code))
