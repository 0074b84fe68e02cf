"""Markdown's prose, without code or markup."""

import re

from extraction.formats.documents.base import Content, File, Format
from extraction.formats.documents.html import whole_text
from extraction.formats.text.characters import on_one_line

_FRONT_MATTER = re.compile(r"\A---\r?\n(?:[\w-]+:.*\r?\n(?:[ -] .*\r?\n)*)+---\r?\n")
_BREAKS = {"softbreak": "\n", "hardbreak": "\u2029"}


def read(file: File) -> Content:
    """The file's prose."""
    return Content(markdown_text(file.text))


def markdown_text(source: str) -> str:
    """The prose of Markdown source, a paragraph a line, without front matter and code blocks."""
    from markdown_it import MarkdownIt

    paragraphs = []
    for token in MarkdownIt("commonmark").enable(["table", "strikethrough"]).parse(_FRONT_MATTER.sub("", source)):
        if token.type == "html_block":
            paragraphs.append(whole_text(token.content))
        elif token.type == "inline":
            shown = (
                part.content if part.type in ("text", "code_inline") else _BREAKS.get(part.type, "")
                for part in token.children or ()
            )
            paragraphs += map(on_one_line, "".join(shown).split("\u2029"))
    return "\n".join(paragraphs)


FORMAT = Format(read, (".md", ".markdown"))
