"""The stored files that runs need: those that their inputs name, and the computed ones that their jobs used."""

from collections.abc import Iterable
from typing import IO

from django.db.models import QuerySet

from bilexweb.jobs.uploads import UPLOADS
from bilexweb.projects.files import FileHolder, in_folder, register_holder
from bilexweb.projects.storage import ProjectStore, is_computed
from bilexweb.runs.models import Run


class TrackingStore(ProjectStore):
    """Remembers which computed files were asked for, so that a run can hold them."""

    def __init__(self, project_id: int) -> None:
        super().__init__(project_id)
        self.used: set[str] = set()

    def open(self, name: str) -> IO[bytes] | None:
        if is_computed(name) and not name.startswith(("tokens/", "pieces/")):  # only needed to make an index
            self.used.add(name)
        return super().open(name)


def hold_files(run: Run, names: Iterable[str]) -> None:
    """Adds to the files that the run needs. Call it from a job's commit."""
    row = Run.objects.filter(pk=run.pk)
    held = files_of(row)  # other jobs may have added theirs
    if added := set(names) - held:
        row.update(files=sorted(held | added))


def files_of(runs: QuerySet[Run]) -> set[str]:
    return {name for names in runs.values_list("files", flat=True) for name in names}


@register_holder
class RunFiles(FileHolder):
    def all_files(self, project_id: int) -> Iterable[str]:
        return files_of(Run.objects.filter(project=project_id))

    def files_among(self, project_id: int, names: set[str]) -> Iterable[str]:
        # A run's list is as long as its corpus, but never names a file as it was uploaded.
        wanted = names - in_folder(UPLOADS, names)
        if not wanted:
            return ()
        return files_of(Run.objects.filter(project=project_id, files__overlap=list(wanted)))
