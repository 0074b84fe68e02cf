"""Where a bilingual file's segments are in a side's text. A large memory has many, so they are a stored file."""

import json
from collections.abc import Iterable

from bilexweb.corpora.models import Document
from bilexweb.projects.files import FileHolder, in_folder, register_holder
from bilexweb.projects.storage import ProjectStore
from extraction.formats.documents import Segment

_SEGMENTS = "segments"


def store_segments(store: ProjectStore, segments: list[Segment]) -> str:
    """The name of a new file that holds them, or "" if there are none."""
    return store.add(_SEGMENTS, json.dumps(segments, separators=(",", ":")).encode()) if segments else ""


@register_holder
class SegmentFiles(FileHolder):
    def all_files(self, project_id: int) -> Iterable[str]:
        return Document.objects.filter(project=project_id).exclude(segments="").values_list("segments", flat=True)

    def files_among(self, project_id: int, names: set[str]) -> Iterable[str]:
        holders = Document.objects.filter(project=project_id, segments__in=in_folder(_SEGMENTS, names))
        return holders.values_list("segments", flat=True)
