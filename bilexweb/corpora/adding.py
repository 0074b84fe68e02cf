"""Adding an upload's documents to a project, which may have some of them already."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from django.db.models import Q

from bilexweb.corpora.files import token_files
from bilexweb.corpora.models import Document
from bilexweb.corpora.segments import store_segments
from bilexweb.jobs.kinds import Result
from bilexweb.jobs.removal import release
from bilexweb.projects.models import Project
from bilexweb.projects.storage import ProjectStore
from extraction.formats import documents
from extraction.messages import Message
from extraction.tokens import chunks, digest

_TEXT_FIELDS = ("file", "digest", "chunks", "words", "segments")


@dataclass(frozen=True)
class Arrival:
    """A document as it was read, and its row, whose files are stored but which is not saved."""

    read: documents.Document
    row: Document


def prepare(project: Project, found: Iterable[documents.Document], discourse: str) -> list[list[Arrival]]:
    """Stores the documents' files. Each list is one ordinary document, or the two sides of a bilingual file."""
    store = ProjectStore(project.pk)
    files: list[list[Arrival]] = []
    for read in found:
        row = Document(
            project=project,
            name=read.name.replace("\x00", ""),
            language=read.language,
            suspected_language=read.suspected_language or "",
            discourse=discourse,
            file=store.add("texts", read.text.encode()),
            digest=read.digest,
            chunks=[digest(chunk) for _, chunk in chunks(read.text)],
            words=read.words,
            warnings=[warning.to_json() for warning in read.warnings],
            file_id=read.file_id,
            segments=store_segments(store, read.segments),
        )
        previous = files[-1] if files else []
        if read.file_id and [one.read.file_id for one in previous] == [read.file_id]:
            first = previous[0]
            first.row.sentence_pairs = row.sentence_pairs = len(documents.sentence_pairs(first.read, read))
            previous.append(Arrival(read, row))
        else:
            files.append([Arrival(read, row)])
    return files


def add_documents(project: Project, files: list[list[Arrival]], problems: list[Message]) -> Result:
    """Saves what is new of what `prepare` gave. The caller holds the project's lock."""
    batch = _Batch(project, [arrival for sides in files for arrival in sides], list(problems))
    for sides in files:
        batch.add(sides)
    Document.objects.bulk_create(batch.added)
    if batch.unused:
        release(project.key, filter(None, batch.unused))
    return {
        "added": len(batch.added),
        "updated": batch.updated,
        "duplicates": batch.duplicates,
        "sentence_pairs": batch.sentence_pairs,
        "documents": [document.pk for document in batch.added],
        "problems": [problem.to_json() for problem in batch.problems],
    }


class _Batch:
    """Sorts arrivals into new documents, duplicates, and sentence pairs for a text that is already there."""

    def __init__(self, project: Project, arrivals: list[Arrival], problems: list[Message]) -> None:
        self.store = ProjectStore(project.pk)
        self.problems = problems
        self.added: list[Document] = []
        self.unused: list[str] = []  # stored files
        self.updated = self.duplicates = self.sentence_pairs = 0

        # By language, and by digest or file id.
        self.known: defaultdict[tuple[str, str], list[Document]] = defaultdict(list)
        digests = {one.row.digest for one in arrivals} | {one.read.former_digest for one in arrivals}
        file_ids = {one.row.file_id for one in arrivals} - {""}
        alike = Q(digest__in=digests - {""}) | Q(file_id__in=file_ids)
        for document in project.documents.filter(alike, language__in=project.languages).defer("chunks"):
            self._remember(document)

    def add(self, sides: list[Arrival]) -> None:
        originals = self._originals(sides)
        if originals[0] and all(originals):
            self.problems.append(documents.duplicate(sides[0].row.name, originals[0].name))
        else:
            self.sentence_pairs += sides[0].row.sentence_pairs
            self.problems += sides[0].read.warnings
        for arrival, original in zip(sides, originals, strict=True):
            if original:
                self.duplicates += 1
                self.unused += [arrival.row.file, arrival.row.segments]
            elif plain := self._without_pairs(arrival):
                self._give_pairs(plain, arrival)
            else:
                self._add_row(arrival.row)

    def _remember(self, document: Document) -> None:
        for key in {document.digest, document.key}:
            self.known[document.language, key].append(document)

    def _same_text(self, arrival: Arrival) -> list[Document]:
        """The documents with its words, as they are read today or as Bilex 1.0.0 read them."""
        language = arrival.row.language
        return self.known[language, arrival.row.digest] + self.known[language, arrival.read.former_digest]

    def _originals(self, sides: list[Arrival]) -> list[Document | None]:
        """For each side, the document that it is a duplicate of. Memories that share only one side are different."""
        if not sides[0].row.file_id:
            return [next(iter(self._same_text(sides[0])), None)]
        # The same pairs have another file id when the columns are swapped, or a third language is added.
        by_file = [{one.file_id: one for one in self._same_text(side) if one.file_id} for side in sides]
        for file_id in by_file[0]:
            if all(file_id in holders for holders in by_file):
                return [holders[file_id] for holders in by_file]
        return [next(iter(self.known[side.row.language, side.row.file_id]), None) for side in sides]

    def _without_pairs(self, arrival: Arrival) -> Document | None:
        return next((document for document in self._same_text(arrival) if not document.file_id), None)

    def _add_row(self, row: Document) -> None:
        self.added.append(row)
        self._remember(row)
        if row.suspected_language:
            self.problems.append(documents.wrong_language(row.name, row.language, row.suspected_language))

    def _give_pairs(self, document: Document, arrival: Arrival) -> None:
        """The document keeps its name and settings. It keeps its text too, unless that would lose pairs."""
        read, row = arrival.read, arrival.row
        segments = read.segments_in(self.store.read(document.file).decode())
        if len(segments) == len(read.segments):
            self.unused += [row.file, row.segments]
            document.segments = store_segments(self.store, segments)
        else:
            self.unused += [document.file, *token_files(Document.objects.filter(pk=document.pk))]
            for name in _TEXT_FIELDS:
                setattr(document, name, getattr(row, name))
        document.file_id, document.sentence_pairs = row.file_id, row.sentence_pairs
        self._remember(document)
        if document.pk:  # or else it came earlier in this upload, and is saved with the others
            document.save()
            self.updated += 1
