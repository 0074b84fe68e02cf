"""A full language is a folder, named by its ISO 639-1 code and defining `LANGUAGE`. The others are in `basic`."""

import importlib
import pkgutil
import re
from collections.abc import Collection
from functools import cache

from extraction.languages.base import Language
from extraction.languages.tagger import Tagger
from extraction.messages import InputError

# Those that turn up in the files of any project. A text is suspected of being in another only with good reason.
COMMON_CODES = ("de", "en", "fr", "ja")

_REGIONAL_CODE = re.compile(r"(?<![^\W_])([a-z]{2})[-_](?:[a-z]{2}|\d{3})(?![^\W_])")
_CODE_AT_AN_EDGE = re.compile(
    r"^([a-z]{2,3})(?:$|[_-]| term| text)|(?:[_(\[]|^(?:terme?|text|source|target) )(\w+)\W?$"
)
# In a heading these are likelier to be words than codes.
_ALSO_WORDS = frozenset("id is no cat fin ice ind lit mac nor rum".split())


@cache
def all_languages() -> dict[str, Language]:
    """Every language by its code, in the order of the codes."""
    from extraction.languages import basic

    codes = [module.name for module in pkgutil.iter_modules(__path__) if len(module.name) == 2]
    full = [importlib.import_module(f"{__name__}.{code}").LANGUAGE for code in codes]
    return dict(sorted({language.code: language for language in (*basic.LANGUAGES, *full)}.items()))


def get_language(code: str) -> Language:
    """The language with this code. Raises InputError if there is none."""
    languages = all_languages()
    if code not in languages:
        raise InputError("Unknown language “{code}”. Choose from: {codes}.", code=code, codes=", ".join(languages))
    return languages[code]


def get_tagger(code: str) -> Tagger:
    """The language's tagger, the same one each time. Its model is loaded when it first tags."""
    return _tagger_of(get_language(code))


@cache
def _tagger_of(language: Language) -> Tagger:
    from extraction.languages.basic.language import BasicLanguage
    from extraction.languages.basic.tagger import basic_tagger

    if isinstance(language, BasicLanguage):
        return basic_tagger(language)
    return importlib.import_module(f"{__name__}.{language.code}.tagger").TAGGER(language)


def language_coded(code: str) -> str | None:
    """Bilex's code for any of a language's lower-case codes: "nb" for "nb", "no" and "nor"."""
    return next((one.code for one in all_languages().values() if code == one.code or code in one.other_codes), None)


def language_named(label: str, expected: Collection[str] = ()) -> str | None:
    """The code meant by a label such as "French", "fra", "en-US" or "Terme (allemand)".

    A code that is also a word, such as "id", counts only if its language is `expected`.
    """
    label = label.casefold().strip()
    regional = _REGIONAL_CODE.search(label)
    if regional and (code := language_coded(regional[1])):
        return code
    words = "".join(c if c.isalpha() else " " for c in label).split()
    for position, word in enumerate(words):
        if word in _by_alias():
            return _by_alias()[word]
        # "de" and "en" are also words, so a bare code must start or end the label.
        if word in COMMON_CODES and position in (0, len(words) - 1):
            return word
    for match in _CODE_AT_AN_EDGE.finditer(label):
        written = match[1] or match[2]
        code = language_coded(written)
        if code and (written not in _ALSO_WORDS or code in expected):
            return code
    return None


@cache
def _by_alias() -> dict[str, str]:
    return {alias: code for code, language in all_languages().items() for alias in language.aliases}
