"""The stored files that documents and resources need."""

from collections.abc import Callable, Iterable
from functools import cache

from django.db.models import Q, QuerySet

from bilexweb.corpora.models import Document, Resource
from bilexweb.projects.files import FileHolder, HashedName, in_folder, register_holder
from extraction.languages import get_tagger
from extraction.store import name_for

_TOKENS = "tokens"
_MOST_LOOKED_UP = 500  # chunks; for more, going through all the documents is quicker


def token_namer(code: str) -> Callable[[str], str]:
    """`extraction.tokens.chunk_name` for many chunks of one language: it looks up the tagger's version only once."""
    version = get_tagger(code).fingerprint
    return lambda digest: HashedName.of(name_for(_TOKENS, code, version, digest), digest)


def token_files(documents: QuerySet[Document]) -> list[str]:
    """The names that the documents' tagged chunks have with today's format and taggers."""
    namer_for = cache(token_namer)
    names: list[str] = []
    for code, digests in documents.order_by().values_list("language", "chunks"):
        names += map(namer_for(code), digests)
    return names


@register_holder
class DocumentFiles(FileHolder):
    def all_files(self, project_id: int) -> Iterable[str]:
        documents = Document.objects.filter(project=project_id)
        return [*documents.values_list("file", flat=True), *token_files(documents)]

    def files_among(self, project_id: int, names: set[str]) -> Iterable[str]:
        documents = Document.objects.filter(project=project_id)
        needed = list(documents.filter(file__in=names).values_list("file", flat=True))
        if tokens := in_folder(_TOKENS, names):
            needed += token_files(_possible_holders(documents, tokens))
        return needed


def _possible_holders(documents: QuerySet[Document], tokens: set[str]) -> QuerySet[Document]:
    """The documents that share a chunk with the files. All of them, if a file's chunk is not known."""
    digests = [name.key for name in tokens if isinstance(name, HashedName)]
    if len(digests) < len(tokens) or len(digests) > _MOST_LOOKED_UP:
        return documents
    return documents.filter(chunks__has_any_keys=digests)


@register_holder
class ResourceFiles(FileHolder):
    def all_files(self, project_id: int) -> Iterable[str]:
        return self._files(project_id, Q())

    def files_among(self, project_id: int, names: set[str]) -> Iterable[str]:
        return self._files(project_id, Q(file__in=names) | Q(original__in=names))

    def _files(self, project_id: int, condition: Q) -> list[str]:
        resources = Resource.objects.filter(condition, project=project_id)
        return [name for names in resources.values_list("file", "original") for name in names]
