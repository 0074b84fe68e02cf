"""The prose of LaTeX source, without commands, comments, formulas or code."""

import re
from functools import cache
from typing import Any

from extraction.formats.documents.base import Content, File, Format, damaged
from extraction.formats.documents.inline import without_empty_brackets
from extraction.formats.text.characters import on_one_line


def _each(arguments: str, names: str) -> dict[str, str]:
    return dict.fromkeys(names.split(), arguments)


# Each command with its arguments, as pylatexenc writes them: a star, [optional] and {mandatory}.
_DROPPED = {
    **_each("*[[{", "cite citep citet citealp citealt citeauthor citeyear nocite parencite textcite autocite footcite"),
    **_each("*[{", "ref eqref pageref autoref cref Cref vref nameref label index includegraphics vspace hspace"),
    **_each("[{", "documentclass usepackage author address affiliation institute email date input include color"),
    **_each("[{", "bibliography bibliographystyle addbibresource pagestyle thispagestyle selectlanguage si unit"),
    **_each("[{", "hypersetup geometry graphicspath lstset lstinputlisting usetheme cline cmidrule ensuremath todo"),
    **_each("[{{", "setlength addtolength setcounter addtocounter rule SI qty markboth"),
    **_each("*{[[{", "newcommand renewcommand providecommand DeclareMathOperator newtheorem"),
    **_each("*{[[{{", "newenvironment renewenvironment"),
    **_each("{{{", "addcontentsline definecolor"),
}
_HEADINGS = _each("*[{", "title subtitle part chapter section subsection subsubsection paragraph subparagraph")
_HEADINGS |= _each("[{", "frametitle keywords abstract")
_NOTES = _each("*[{", "footnote footnotetext marginpar thanks caption")
_LAST_ARGUMENT = {
    **_each("[{{", "href textcolor colorbox foreignlanguage parbox scalebox rotatebox raisebox"),
    **_each("{{{", "multicolumn multirow resizebox"),
    **_each("[{", "hyperref"),
}
_BREAKS = {"item": "[", "par": "", "\\": "*[", "newline": "", "tabularnewline": ""}
_ENVIRONMENTS = {
    **_each("[{", "tabular longtable minipage subfigure multicols otherlanguage column"),
    **_each("{[{", "tabularx tabular* tabulary"),
    **_each("[{[{", "wrapfigure"),
    **_each("[", "figure figure* table table* itemize enumerate description frame columns"),
}
_SYMBOLS = {"og": "« ", "fg": " »", "-": "", "/": "", "xspace": " ", "LaTeX": "LaTeX ", "TeX": "TeX "}

# Found before parsing, since what they hold need not be valid LaTeX.
_NOT_PROSE = re.compile(
    r"""
      (?P<escaped>\\[\\%])
    | %.*(?:\n[ \t]*(?=\S))?
    | \\(?:url|path)\{[^{}]*\} | (?<=\\href\{)[^{}]* | \\(?:verb\*?|lstinline)(?P<mark>[^\w\s{\[]).*?(?P=mark)
    | \\iffalse\b(?s:.*?)\\fi\b
    | \\begin\{(?P<name>(?:[vV]erbatim|lstlisting|minted|comment|tikzpicture|picture|algorithmic|thebibliography
        |filecontents|equation|align|alignat|flalign|gather|multline|eqnarray|displaymath|math|IEEEeqnarray)\*?)\}
      (?s:.*?)(?:\\end\{(?P=name)\}|\Z)
    """,
    re.VERBOSE,
)
_BRACED = r"\{((?:[^{}]|\{[^{}]*\})*)\}"
_ABBREVIATION = re.compile(r"\\(?:(?:re)?newcommand\*?|def)\s*\{?\\([A-Za-z]+)\}?\s*" + _BRACED)
_IN_PREAMBLE = re.compile(r"\\(?:title|subtitle|abstract|keywords)\s*(?:\[[^\]]*\])?" + _BRACED)
_OPTIONS = re.compile(r"\[[^\[\]=\n]{1,40}=[^\[\]]{0,200}\]")
_UMLAUT = re.compile(r'(?<!\\)"([aouAOU])')


def read(file: File) -> Content:
    """The title and the body, a paragraph a line, followed by the footnotes and captions."""
    from pylatexenc.latexwalker import LatexWalker, LatexWalkerError

    try:
        nodes, _, _ = LatexWalker(_body(file), _context(), tolerant_parsing=True).get_latex_nodes()
    except LatexWalkerError as error:
        raise damaged() from error
    notes: list[str] = []
    text = "\n\n".join([_text(nodes, notes), *notes])
    paragraphs = re.split(r"\n\s*\n", _OPTIONS.sub("", text))
    return Content("\n".join(without_empty_brackets(on_one_line(paragraph)) for paragraph in paragraphs))


def _body(file: File) -> str:
    """The title and the document, with the author's own abbreviations written out."""
    source = _NOT_PROSE.sub(lambda match: match["escaped"] or "", re.sub("\r\n?", "\n", file.text))
    abbreviations = {name: text for name, text in _ABBREVIATION.findall(source) if len(text) < 100}
    preamble, begin, body = _ABBREVIATION.sub("", source).partition("\\begin{document}")
    titles = "".join(match.group() for match in _IN_PREAMBLE.finditer(preamble))
    body = titles + body.partition("\\end{document}")[0] if begin else preamble
    if file.language == "de" and (not begin or "german" in preamble):  # babel's shorthands
        body = _UMLAUT.sub(r'\\"\1', body) if not re.search("[äöü]", body) else body
        body = re.sub(r'(?<=\w)"s', "ß", body).replace('"=', "-").replace('"-', "")
    return re.sub(r"\\([A-Za-z]+)", lambda m: f"{{{abbreviations[m[1]]}}}" if m[1] in abbreviations else m[0], body)


@cache
def _context() -> Any:
    from pylatexenc import latexwalker, macrospec

    commands = _DROPPED | _HEADINGS | _NOTES | _LAST_ARGUMENT | _BREAKS
    context = latexwalker.get_default_latex_context_db()
    context.add_context_category(
        "prose",
        prepend=True,
        macros=[macrospec.MacroSpec(name, arguments) for name, arguments in commands.items()],
        environments=[macrospec.EnvironmentSpec(name, arguments) for name, arguments in _ENVIRONMENTS.items()],
    )
    return context


@cache
def _converter() -> Any:
    from pylatexenc.latex2text import LatexNodes2Text

    return LatexNodes2Text(math_mode="remove")


def _text(nodes: list[Any], notes: list[str]) -> str:
    from pylatexenc import latexwalker

    pieces = []
    for node in nodes or ():
        if isinstance(node, latexwalker.LatexCharsNode):
            pieces.append(node.chars)
        elif isinstance(node, latexwalker.LatexGroupNode):
            pieces.append(_text(node.nodelist, notes))
        elif isinstance(node, latexwalker.LatexEnvironmentNode):
            pieces.append(f"\n\n{_text(node.nodelist, notes)}\n\n")
        elif isinstance(node, latexwalker.LatexSpecialsNode):
            pieces.append("\n\n" if node.specials_chars == "&" else _converter().node_to_text(node))
        elif isinstance(node, latexwalker.LatexMacroNode):
            pieces.append(_command(node, notes))
    return "".join(pieces)


def _command(node: Any, notes: list[str]) -> str:
    name = node.macroname
    if name in _DROPPED or name == "maketitle":
        return ""
    if name in _SYMBOLS:
        return _SYMBOLS[name]
    if name == "\\":
        return "\n\n"
    arguments = [argument for argument in getattr(node.nodeargd, "argnlist", None) or () if argument]
    last = _text(arguments[-1:], notes)
    if name in _NOTES:
        notes.append(last)
        return ""
    if name in _HEADINGS or name in _BREAKS:
        return f"\n\n{last}\n\n"
    if name in _LAST_ARGUMENT or (len(name) > 1 and arguments):
        return last
    # An accent, a symbol, or an unknown command, whose braces are then read as text.
    return str(_converter().node_to_text(node)) or node.macro_post_space


def _is_latex(file: File) -> bool:
    return bool(re.match(r"(?:\s+|%.*)*+\\(?:documentclass|documentstyle)\b", file.head))


FORMAT = Format(read, (".tex", ".ltx", ".latex"), _is_latex)
