"""From an upload, through any archives in it, to documents."""

from collections.abc import Iterator

from extraction.formats import limits
from extraction.formats.containers.archives import Budget
from extraction.formats.documents.base import Content, File
from extraction.formats.documents.bilingual import bilingual_documents
from extraction.formats.documents.document import Document
from extraction.formats.documents.registry import format_of
from extraction.formats.text.characters import standard_characters
from extraction.formats.text.identify import other_language
from extraction.formats.text.layout import running_text
from extraction.languages import get_language
from extraction.messages import InputError, Message, about_file


def read_documents(name: str, data: bytes, language: str, other_side: str = "") -> Iterator[Document | Message]:
    """Each document in a file, or the reason why one cannot be read. Never raises InputError.

    A bilingual file also gives a document in the language `other_side`.
    """
    for found in _contents(File(name, data, language, Budget())):
        if isinstance(found, Message):
            yield found
            continue
        file, content = found
        try:
            with about_file(file.name):
                documents = _documents(file, content, other_side)
        except InputError as error:
            yield error.message
        else:
            yield from documents


def _contents(file: File, depth: int = 0) -> Iterator[tuple[File, Content] | Message]:
    """The content of a file and of each file inside it."""
    try:
        with about_file(file.name):
            limits.check_file(file.data)
            content = format_of(file).read(file)
            if content.text.strip() or not content.members:
                yield file, content
            if content.members:
                limits.check_depth(depth + 1)
    except InputError as error:
        yield error.message
        return
    except RecursionError:
        yield Message("Its markup is nested too deeply to read.", file=file.name)
        return
    for member in content.members:
        name = f"{file.name}/{member.path}"
        try:
            with about_file(name):
                data = member.read()
        except InputError as error:
            yield error.message
        else:
            yield from _contents(File(name, data, file.language, file.budget), depth + 1)


def _documents(file: File, content: Content, other_side: str) -> list[Document]:
    if content.units is not None:
        documents = bilingual_documents(file, content, other_side)
    else:
        text = running_text(standard_characters(content.text), get_language(file.language), content.wrapped)
        if not any(map(str.isalpha, text)):
            raise InputError("It is empty: it holds no words.")
        documents = [Document(file.name, file.language, text)]
    for document in documents:
        document.suspected_language = other_language(document.text, document.language)
    # Once a file, however many documents it gives.
    documents[0].warnings = [Message(one.template, **one.values, file=file.name) for one in content.warnings]
    return documents
