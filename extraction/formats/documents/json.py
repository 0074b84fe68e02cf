"""The strings of JSON files, such as an application's messages, without keys, codes or placeholders."""

import json
import re
from collections.abc import Iterator
from typing import Any

from extraction.formats import limits
from extraction.formats.documents.base import DEEPEST, Content, File, Format, too_deep
from extraction.formats.documents.inline import is_code, without_codes
from extraction.formats.documents.markdown import markdown_text
from extraction.languages import all_languages
from extraction.messages import InputError

_START = re.compile(r'\s*(?:\[\s*)?\{\s*"(?:[^"\\\n]|\\.)*"\s*:|\s*\[\s*"[^"\n]*"\s*,')
# Comments and a comma before a closing bracket, which many tools allow.
_NOT_STRICT = re.compile(r'("(?:[^"\\]|\\.)*+")|//.*|/\*[\s\S]*?\*/|,(?=\s*[}\]])')
_BLANK = re.compile(r"\s*")
_LANGUAGE_KEY = re.compile(r"([a-z]{2})(?:[-_][A-Za-z]{2,4})?")
_MESSAGE_KEYS = ("message", "defaultMessage")
_CODE_KEYS = frozenset("id key type kind lang language locale slug icon color format status class role".split())
_CHOICE = re.compile(r"\{\s*\w+\s*,\s*(?:plural|select|selectordinal)\s*,")


def read(file: File) -> Content:
    """The file's strings of prose, one a line."""
    strings = [text for value in _values(file.text) for text in _strings(value, file.language, 0)]
    limits.check_entries(len(strings))
    forms = (form for text in strings for form in _one_choice(text).split(" | "))
    return Content("\n".join(without_codes(re.sub(r"\$t\([^()]*\)", "", form)) for form in forms))


def _values(text: str) -> Iterator[Any]:
    """The file's one value, or each of those of JSON Lines."""
    text = _NOT_STRICT.sub(lambda match: match.group(1) or "\n" * match.group().count("\n"), text.lstrip("\ufeff"))
    decoder = json.JSONDecoder(strict=False, parse_int=float)
    position = 0
    while (blank := _BLANK.match(text, position)) and blank.end() < len(text):
        try:
            value, position = decoder.raw_decode(text, blank.end())
        except json.JSONDecodeError as error:
            raise InputError("It is not valid JSON, at line {line}.", line=error.lineno) from error
        yield value


def _strings(value: Any, language: str, depth: int) -> Iterator[str]:
    if depth > DEEPEST:
        raise too_deep()
    if isinstance(value, str) and not is_code(value):
        yield value
    elif isinstance(value, dict | list):
        for inner in _prose_values(value, language) if isinstance(value, dict) else value:
            yield from _strings(inner, language, depth + 1)


def _prose_values(mapping: dict[str, Any], language: str) -> list[Any]:
    if "nbformat" in mapping and isinstance(mapping.get("cells"), list):  # a Jupyter notebook
        cells = (cell for cell in mapping["cells"] if isinstance(cell, dict) and cell.get("cell_type") == "markdown")
        sources = (cell.get("source") for cell in cells)
        return [markdown_text("".join(map(str, source))) for source in sources if isinstance(source, str | list)]
    codes = {key: match.group(1) for key in mapping if (match := _LANGUAGE_KEY.fullmatch(key))}
    # "id" is Indonesian only to those who read that.
    known = set(codes.values()) & (set(all_languages()) - {"id"} | {language})
    if language in known and len(known) > 1:  # the same text in several languages
        return [mapping[key] for key, code in codes.items() if code == language]
    if set(mapping) <= {*_MESSAGE_KEYS, "description", "placeholders", "id"}:  # the rest is for the translator
        for key in _MESSAGE_KEYS:
            if isinstance(mapping.get(key), str):
                return [mapping[key]]
    return [value for key, value in mapping.items() if not _is_metadata(key, value)]


def _is_metadata(key: str, value: Any) -> bool:
    is_keyword = isinstance(value, str) and bool(re.fullmatch(r"[a-z]+(?:-\w+)*", value))
    return key.startswith(("@", "$", "_comment")) or (key in _CODE_KEYS and is_keyword)


def _one_choice(text: str) -> str:
    """ "# files" for ICU's "{n, plural, one {# file} other {# files}}"."""
    while choice := _CHOICE.search(text):
        depth, start, last = 1, 0, ""
        end = len(text)
        for brace in re.compile("[{}]").finditer(text, choice.end()):
            depth += 1 if brace.group() == "{" else -1
            if depth == 2 and brace.group() == "{":
                start = brace.end()
            elif depth == 1:
                last = text[start : brace.start()]
            elif depth == 0:
                end = brace.end()
                break
        text = text[: choice.start()] + last.replace("#", "") + text[end:]
    return text


FORMAT = Format(
    read,
    (".json", ".jsonl", ".ndjson", ".jsonc", ".arb", ".ipynb"),
    lambda file: file.suffix not in (".md", ".csv") and _START.match(file.head),
)
