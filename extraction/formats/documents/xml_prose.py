"""The prose of an XML document, given what its elements are."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from extraction.formats.containers.xml import Element, language_of, local_name
from extraction.formats.documents.inline import without_empty_brackets
from extraction.formats.text.characters import on_one_line

_BREAK = "\u2029"
_ADDRESS = re.compile(r"\s*(?:https?://|www\.)\S+\s*")


@dataclass(frozen=True)
class Vocabulary:
    """What the elements of one kind of XML document are.

    An element in none of the sets is inline if it stands in running text, or else a paragraph.
    """

    inline: frozenset[str]
    blocks: frozenset[str]
    notes: frozenset[str]  # moved to the end, so that they cut no sentence in two
    is_skipped: Callable[[Element], bool]


def prose(root: Element, vocabulary: Vocabulary, language: str) -> str:
    """The text, a paragraph a line. If parts are marked as being in `language`, those in others are left out."""
    is_marked = any(language_of(element) == language for element in root.iter())
    notes: list[tuple[Element, str]] = []

    def pieces(element: Element, written_in: str) -> Iterator[str]:
        is_wanted = not is_marked or written_in in ("", language)
        texts = [element.text or "", *(child.tail or "" for child in element)]
        has_running_text = any(map(str.strip, texts))
        yield texts[0] * is_wanted
        for child, tail in zip(element, texts[1:], strict=True):
            name = local_name(child)
            if vocabulary.is_skipped(child) or (not len(child) and _ADDRESS.fullmatch(child.text or "")):
                pass
            elif name in vocabulary.notes:
                notes.append((child, language_of(child) or written_in))
            elif name in vocabulary.inline or (has_running_text and name not in vocabulary.blocks):
                yield from pieces(child, written_in)
            else:
                yield _BREAK
                yield from pieces(child, language_of(child) or written_in)
                yield _BREAK
            yield tail * is_wanted

    parts = ["".join(pieces(root, language_of(root)))]
    for note, written_in in notes:  # grows if a note has notes
        parts.append("".join(pieces(note, written_in)))
    paragraphs = (paragraph for part in parts for paragraph in part.split(_BREAK))
    return "\n".join(without_empty_brackets(on_one_line(paragraph)) for paragraph in paragraphs)
