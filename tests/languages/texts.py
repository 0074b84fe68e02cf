import tomllib
from pathlib import Path

from extraction.languages import get_language
from extraction.terms.extract import extract
from extraction.tokens import tag

CASES = tomllib.loads(Path(__file__).with_name("texts.toml").read_text(encoding="utf-8"))


def indexed(language, text):
    language = get_language(language) if isinstance(language, str) else language
    return extract(tag(text, language), language, f"{language.code} {text}")
