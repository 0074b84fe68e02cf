"""One folder a language, named by its ISO 639-1 code and defining `LANGUAGE`."""

import importlib
import pkgutil
from functools import cache

from extraction.languages.base import Language
from extraction.messages import InputError


@cache
def all_languages() -> dict[str, Language]:
    codes = sorted(module.name for module in pkgutil.iter_modules(__path__) if len(module.name) == 2)
    return {code: importlib.import_module(f"{__name__}.{code}").LANGUAGE for code in codes}


def get_language(code: str) -> Language:
    languages = all_languages()
    if code not in languages:
        raise InputError("Unknown language “{code}”. Choose from: {codes}.", code=code, codes=", ".join(languages))
    return languages[code]


def language_named(label: str) -> str | None:
    """The code meant by a label such as "French", "fra", "en-US" or "Terme (allemand)"."""
    words = "".join(c if c.isalpha() else " " for c in label.casefold()).split()
    for position, word in enumerate(words):
        for code, language in all_languages().items():
            # "de" and "en" are also words, so a bare code must start or end the label.
            at_edge = position in (0, len(words) - 1)
            if word in language.aliases or (word == code and at_edge):
                return code
    return None
