"""Reading a model's answer. It is untrusted text: all that can come of it is a few short strings for each term."""

import json
import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import Any

from extraction.formats.text.layout import normalise
from extraction.spelling import squash, unaccented
from extraction.suggestions.prompts import MOST_TRANSLATIONS

LONGEST_TRANSLATION = 100
_MOST_WORDS = 10
_LONGEST_ANSWER = 50_000
_MOST_FALSE_STARTS = 300
_DEEPEST = 6
_TERM_FIELDS = ("term", "source", "source_term")
_TRANSLATION_FIELDS = ("translations", "translation", "targets", "target", "suggestions")
_JSON_START = re.compile(r'[{\[]|("(?:[^"\\\n]|\\.){1,300}")\s*:\s*')
_LINE = re.compile(r"(?:[-*•]|\d+[.)])? ?(.{1,300}?)(?:\t|:|：|→|->|=>?| [-–—] )(.+)")

Found = Iterator[tuple[str, Any]]  # what may be a term, and what may be its translations


def read_answers(text: str, terms: Sequence[str], is_cut_off: bool = False) -> dict[str, list[str]]:
    """The translations of those terms that the text answers, wherever they stand in it. A list may be empty."""
    text = _without_reasoning(text)[:_LONGEST_ANSWER]
    by_spelling = {_loosely(term): term for term in terms}
    answers: dict[str, list[str]] = {}
    whole_lines = text.rpartition("\n")[0] if is_cut_off else text
    for found in (_in_json(text), _in_lines(whole_lines)):
        for written, value in found:
            term = written if written in terms else by_spelling.get(_loosely(written))
            if term is not None:
                answers[term] = list(dict.fromkeys(answers.get(term, []) + _translations(value)))[:MOST_TRANSLATIONS]
        if answers:
            break
    return answers


def _loosely(term: str) -> str:
    return unaccented(squash(normalise(term)))


def _without_reasoning(text: str) -> str:
    """The text without the <think> part, where models try out answers. Either of its two tags may be missing."""
    return text.rpartition("</think>")[2].partition("<think>")[0]


def _in_json(text: str) -> Found:
    """The terms and translations in each whole JSON value of the text.

    Fences and chatter then do no harm, and a cut only loses the term that it hits.
    """
    decoder = json.JSONDecoder(strict=False)
    position = false_starts = 0
    while false_starts < _MOST_FALSE_STARTS and (start := _JSON_START.search(text, position)):
        try:
            if start.group(1):  # a member of an object that is not whole
                name = decoder.decode(start.group(1))
                value, position = decoder.raw_decode(text, start.end())
                value = {} if name in _TERM_FIELDS + _TRANSLATION_FIELDS else {name: value}
            else:
                value, position = decoder.raw_decode(text, start.start())
        except (ValueError, RecursionError):
            position = start.end()
            false_starts += 1
        else:
            yield from _in_value(value, _DEEPEST)


def _in_value(value: Any, depth: int) -> Found:
    """The terms and translations in a JSON value, also if the model ignored the schema.

    Such models give records with other names, or an object with a member for each term.
    """
    if not depth:
        return
    if isinstance(value, list):
        for item in value:
            yield from _in_value(item, depth - 1)
    elif isinstance(value, dict):
        term = _field(value, _TERM_FIELDS)
        translations = _field(value, _TRANSLATION_FIELDS)
        if isinstance(term, str) and translations is not None:
            yield term, translations
            return
        for name, member in value.items():
            # An echo of the questions has "term" too, which may itself be a term to translate.
            if _translations(member) and not (name == "term" and isinstance(member, str)):
                yield name, member
            yield from _in_value(member, depth - 1)


def _field(record: dict[str, Any], names: Sequence[str]) -> Any:
    return next((record[name] for name in names if name in record), None)


def _in_lines(text: str) -> Found:
    """The terms and translations in lines such as "pale: blade, vane"."""
    for line in text.splitlines():
        if set(line).isdisjoint('{}[]"') and (match := _LINE.fullmatch(line.replace("**", "").strip())):
            yield match.group(1).strip(), re.split("[,;、]", match.group(2))


def _translations(value: Any) -> list[str]:
    if isinstance(value, dict):
        value = _field(value, _TRANSLATION_FIELDS)
    texts = [_printable(item) for item in (value if isinstance(value, list) else [value]) if isinstance(item, str)]
    return [text for text in texts if _could_be_a_term(text)]


def _printable(text: str) -> str:
    """The text on one line, without control characters or those that reorder text."""
    kept = (character for character in normalise(text).replace("\n", " ") if unicodedata.category(character)[0] != "C")
    return " ".join("".join(kept).split())


def _could_be_a_term(text: str) -> bool:
    is_short = len(text) <= LONGEST_TRANSLATION and text.count(" ") < _MOST_WORDS
    return is_short and any(map(str.isalnum, text)) and "://" not in text and set(text).isdisjoint("<>{}")
