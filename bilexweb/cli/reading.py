"""Reading files for the commands, and the two commands that show what was read."""

import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path

from extraction.formats import limits
from extraction.formats.containers.archives import is_system_file
from extraction.formats.documents import Document, duplicate, read_documents, wrong_language
from extraction.formats.glossaries import dictionaries
from extraction.languages import get_language
from extraction.languages.pair import LanguagePair
from extraction.messages import InputError, Message, about_file

_MOST_REPORTED = 20


def report(message: object) -> None:
    print(message, file=sys.stderr, flush=True)


def contents(path: Path) -> bytes:
    with about_file(str(path)):
        limits.check_size(path.stat().st_size)
    return path.read_bytes()


def _read_file(path: Path, code: str) -> list[Document | Message]:
    try:
        return list(read_documents(str(path), contents(path), code))
    except InputError as error:
        return [error.message]
    except OSError as error:
        return [Message("It cannot be read: {cause}.", file=str(path), cause=error.strerror)]


def _files_under(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    files = (file for file in sorted(path.rglob("*")) if file.is_file())
    return [file for file in files if not any(map(is_system_file, file.relative_to(path).parts))]


def corpus(path: Path, code: str, mapper: Callable[..., Iterable[list[Document | Message]]] = map) -> list[Document]:
    """The usable documents of a file or folder. The others are reported, and only an empty result is an error."""
    language = get_language(code)
    # Two memories with one side in common are no duplicates: each has its own pairs.
    documents: dict[tuple[str, str], Document] = {}
    problems = []
    for found in (one for results in mapper(partial(_read_file, code=code), _files_under(path)) for one in results):
        if isinstance(found, Message):
            problems.append(found)
        elif found.suspected_language:
            problems.append(wrong_language(found.name, code, found.suspected_language))
        elif (original := documents.setdefault((found.digest, found.file_id), found)) is not found:
            problems.append(duplicate(found.name, original.name))
    if not documents and len(problems) == 1:
        raise InputError(problems[0].template, **problems[0].values)
    for problem in problems:
        report(f"Skipped {problem}")
    for warning in (warning for document in documents.values() for warning in document.warnings):
        report(f"Warning: {warning}")
    if not documents:
        raise InputError("It holds no readable {language} document.", file=str(path), language=language.name)
    return list(documents.values())


def dictionary_pairs(
    path: Path, source: str, target: str, columns: tuple[int, int] | None = None
) -> list[tuple[str, str]]:
    if path.suffix == ".index":
        path = next((file for file in _beside(path) if file.exists()), path)
    index = Path(dictionaries.index_name(str(path)))
    dictionary = dictionaries.read_dictionary(
        str(path), contents(path), LanguagePair(source, target), columns, contents(index) if index.exists() else None
    )
    for message in dictionary.skipped[:_MOST_REPORTED]:
        report(message)
    if len(dictionary.skipped) > _MOST_REPORTED:
        report(f"{path}: {len(dictionary.skipped) - _MOST_REPORTED} more lines were skipped.")
    return dictionary.pairs


def _beside(index: Path) -> Iterator[Path]:
    return (index.with_suffix(suffix) for suffix in (".dict.dz", ".dict"))


def _print(lines: Iterable[str]) -> None:
    sys.stdout.buffer.writelines(f"{line}\n".encode() for line in lines)
    sys.stdout.flush()


def read_text(given: Namespace) -> None:
    _print(document.text for document in corpus(given.file, given.lang))


def read_dictionary(given: Namespace) -> None:
    columns = (given.columns[0] - 1, given.columns[1] - 1) if given.columns else None
    _print(map("\t".join, dictionary_pairs(given.file, given.source_lang, given.target_lang, columns)))
