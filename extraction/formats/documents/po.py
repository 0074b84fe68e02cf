"""Gettext catalogues and their templates."""

import re
from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import Any

from extraction.formats import limits
from extraction.formats.documents.base import Content, File, Format
from extraction.formats.documents.bilingual import language_code
from extraction.formats.text.identify import likely_language
from extraction.languages import all_languages
from extraction.messages import InputError

_START = re.compile(r'(?:[ \t]*(?:#.*)?\r?\n)*+(?:msgid|msgctxt) +"')
_CREDITS = ("translator-credits", "translator_credits", "Your names", "Your emails")
_KEY = re.compile(r"[\w-]+(?:[._][\w-]+)+")
# The mark of a menu's shortcut key: "_Open", "Sa&ve", "開く(_O)".
_SHORTCUT = re.compile(r"\([_&~][A-Za-z0-9]\)|(?<![\w/])[_~](?=[^\W\d_]+\b(?!_))|(?<![A-Z])&(?=[^\W\d_]+\b(?!;))")
_SHORTCUT_IN_WORD = re.compile(r"(?<=[^\W\d_])_(?=[^\W\d_])")


def read(file: File) -> Content:
    """A translation unit for each message, and for its plural."""
    catalogue = _parse(file.text)
    pairs = [
        pair for entry in catalogue if not entry.obsolete and entry.msgid not in _CREDITS for pair in _pairs(entry)
    ]
    translations = [translation for original, translation in pairs if translation != original]
    target = language_code(catalogue.metadata.get("Language")) or likely_language(translations)
    target = target or _language_in_name(file.name)
    if sum(bool(_KEY.fullmatch(original)) for original, _ in pairs) > 0.8 * len(pairs):
        return Content(units=[{target or file.language: translation} for translation in translations])
    source = language_code(catalogue.metadata.get("X-Source-Language"))
    if not source:
        # Gettext has no header for it, and nearly all programs are written in English.
        likely = likely_language(original for original, _ in pairs)
        source = likely if likely in all_languages() and likely != target else "en"
    if source == target:
        return Content(units=[{source: translation or original} for original, translation in pairs])
    if any("_" in original[:1] for original, _ in pairs):
        pairs = [(_without_inner_shortcut(original), _without_inner_shortcut(other)) for original, other in pairs]
    return Content(
        units=[
            {source: _SHORTCUT.sub("", original), target: _SHORTCUT.sub("", translation)}
            for original, translation in pairs
        ]
    )


def _parse(text: str) -> Any:
    import polib

    limits.check_entries(text.count("\nmsgid "))
    # polib ends a line at each of these, and takes a text of one line for the path of a file.
    text = re.sub("[\x0b\x0c\x1c-\x1e\x85\u2028\u2029]", " ", text) + "\n\n"
    try:
        return polib.pofile(text, encoding="utf-8")
    except (OSError, ValueError, IndexError) as error:
        line = re.search(r"\(line (\d+)\)", str(error))
        raise InputError("It is not a valid PO file, at line {line}.", line=line.group(1) if line else "?") from error


def _pairs(entry: Any) -> Iterator[tuple[str, str]]:
    """An entry's originals with their translations. A fuzzy one is that of another sentence, so it counts as ""."""
    forms = {} if entry.fuzzy else entry.msgstr_plural or {0: entry.msgstr}
    yield entry.msgid, forms.get(0, "")
    if entry.msgid_plural:
        yield entry.msgid_plural, forms.get(1, "")


def _without_inner_shortcut(text: str) -> str:
    """A label without its shortcut's mark: "Save" for "Sa_ve". A longer or lower-case text is left alone."""
    is_label = text.count("_") == 1 and len(text) < 40 and text[:1].isupper() and not text.isupper()
    return _SHORTCUT_IN_WORD.sub("", text) if is_label else text


def _language_in_name(name: str) -> str:
    """The language code in a path such as "fr.po", "app.fr_CA.po" or "fr/LC_MESSAGES/app.po"; or ""."""
    words = re.split(r"[/._-]", "/".join(PurePosixPath(name).parts[-3:]))
    return next((word for word in reversed(words) if word in all_languages()), "")


FORMAT = Format(read, (".po", ".pot"), lambda file: _START.match(file.head))
