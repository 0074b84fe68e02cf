"""Any language or regional variety that a termbase may name, not only those that Bilex analyses."""

import re
from collections.abc import Mapping
from functools import cache, lru_cache
from typing import Any

from babel import Locale
from babel.core import get_global

from extraction.languages import all_languages
from extraction.spelling import search_key

UNDETERMINED = "und"

_NAMED_IN = ("en", "fr", "de", "es", "it", "nl", "pt", "ja")
_WELL_FORMED = re.compile(r"[A-Za-z]{2,3}(?:[-_][A-Za-z0-9]{1,8}){0,5}")
_REGIONS_ALSO_CALLED = {"uk": "GB", "usa": "US"}
_LONGEST_NAME = 3  # words


def words_of(label: str) -> list[str]:
    """The words of a label, in lower case and without accents."""
    return re.findall(r"[^\W_]+", search_key(label))


@lru_cache(4096)
def language_tag(label: str) -> str:
    """The tag of the language that a whole label names, such as "en-GB" for "English (United Kingdom)"; or ""."""
    words = words_of(label)
    for length in range(min(len(words), _LONGEST_NAME), 0, -1):
        if code := _languages().get(" ".join(words[:length])):
            subtags = _subtags(words[length:])
            # "fr_id" heads a column of ids, not of Indonesia's French.
            if subtags is not None and (subtags != ["ID"] or code == "id"):
                return "-".join([code, *subtags])
    return ""


@lru_cache(4096)
def declared_tag(value: str) -> str:
    """The tag for a value that can only be a language, such as `xml:lang`; or "". Any well-formed code will do."""
    value = value.strip()
    if not _WELL_FORMED.fullmatch(value):
        return language_tag(value)
    code, *subtags = re.split("[-_]", value.lower())
    cased = [part.upper() if len(part) == 2 else part.title() if len(part) == 4 else part for part in subtags]
    return "-".join([_languages().get(code, code), *cased])


def tag_name(tag: str, reader: str) -> str:
    """A tag's name in the reader's language: "anglais (GB)" for "en-GB" and "fr"."""
    code, _, variety = tag.partition("-")
    name = str(Locale.parse(reader, sep="-").languages.get(code, code))
    return f"{name} ({variety})" if variety else name


@cache
def common_codes() -> frozenset[str]:
    """The code of each language that has one of two letters."""
    return frozenset(code for code in map(str, Locale("en").languages) if len(code) == 2)


def _subtags(words: list[str]) -> list[str] | None:
    """The script and region that the words name, or None if they are something else."""
    script = [words[0].title()] if words and words[0].title() in Locale("en").scripts else []
    region = " ".join(words[len(script) :])
    if not region:
        return script
    if region in ("simplified", "traditional"):
        return ["Hans" if region == "simplified" else "Hant"]
    return [*script, _regions()[region]] if region in _regions() else None


def _by_name(names: Mapping[Any, Any]) -> dict[str, str]:
    return {" ".join(words_of(name)): code for code, name in names.items()}


@cache
def _languages() -> dict[str, str]:
    """Names and codes, to the two-letter code. The thousands of rarer codes and names are mostly also words."""
    codes = common_codes()
    found = {alias: code for alias, code in get_global("language_aliases").items() if code in codes}
    for reader in reversed(_NAMED_IN):
        found |= {name: code for name, code in _by_name(Locale(reader).languages).items() if code in codes}
    for code, language in all_languages().items():
        found |= dict.fromkeys(map(search_key, language.aliases), code)
    return found | {code: code for code in codes}


@cache
def _regions() -> dict[str, str]:
    found = {code.lower(): code for code in map(str, Locale("en").territories)}
    for reader in reversed(_NAMED_IN):
        found |= _by_name(Locale(reader).territories)
    return found | _REGIONS_ALSO_CALLED
