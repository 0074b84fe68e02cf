"""Which stored files are still needed. Each app that names files in its rows registers a holder."""

from abc import ABC, abstractmethod
from collections.abc import Iterable

from django.db import transaction

from bilexweb.common.postgres import Lock, try_shared_lock
from bilexweb.projects.models import Project
from bilexweb.projects.storage import ProjectStore, is_computed


class HashedName(str):
    """A file's name that is a hash, with the key that was hashed.

    A hash does not lead back to the rows that need the file. The key does, so `release` passes it on to the holders.
    """

    key: str

    @classmethod
    def of(cls, name: str, key: str) -> "HashedName":
        hashed = cls(name)
        hashed.key = key
        return hashed


class FileHolder(ABC):
    """Something that needs files of a project. They are then kept, and backed up unless they are computed."""

    @abstractmethod
    def all_files(self, project_id: int) -> Iterable[str]:
        """The name of every file that it needs."""

    @abstractmethod
    def files_among(self, project_id: int, names: set[str]) -> Iterable[str]:
        """Those of `names` that it needs; any others that it gives are ignored.

        This is asked after every upload, so the answer must not take longer in a larger project.
        """


_holders: list[FileHolder] = []


def register_holder(holder: type[FileHolder]) -> type[FileHolder]:
    """A class decorator. The app's `ready` must import the module."""
    _holders.append(holder())
    return holder


def in_folder(folder: str, names: Iterable[str]) -> set[str]:
    return {name for name in names if name.startswith(f"{folder}/")}


def needed_files(project_id: int) -> set[str]:
    """Every file that some holder needs. This takes time in a large project."""
    return {name for holder in _holders for name in holder.all_files(project_id)}


def irreplaceable_files(project_id: int) -> list[str]:
    """The needed files that cannot be computed again."""
    return sorted(name for name in needed_files(project_id) if not is_computed(name))


def unneeded_among(project_id: int, names: Iterable[str]) -> set[str]:
    """Those of `names` that no holder needs."""
    unneeded = set(names)
    for holder in _holders:
        if unneeded:
            unneeded -= set(holder.files_among(project_id, unneeded))
    return unneeded


@transaction.atomic
def remove_unneeded(project_id: int, names: Iterable[str]) -> bool:
    """Removes those of the files that no holder needs; or all of the project's files, if it is deleted.

    During a backup, which may be reading them, or a restore, it does nothing and returns False.
    """
    if not try_shared_lock(Lock.FILES):
        return False
    store = ProjectStore(project_id)
    if not Project.objects.filter(pk=project_id).exists():
        store.clear()
        return True
    for name in unneeded_among(project_id, names):
        store.delete(name)
    return True
