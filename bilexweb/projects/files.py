"""Which stored files are still needed. Each app that names files in its rows registers a holder."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterable

from django.db import transaction

from bilexweb.common.postgres import Lock, try_shared_lock
from bilexweb.projects.models import OwnerKey, Project
from bilexweb.projects.storage import OwnerStore, is_computed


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
    """Something that needs files of an owner. They are then kept, and backed up unless they are computed."""

    kind = Project.kind  # of the owners whose ids it is asked about

    @abstractmethod
    def all_files(self, owner_id: int, /) -> Iterable[str]:
        """The name of every file that it needs."""

    @abstractmethod
    def files_among(self, owner_id: int, names: set[str], /) -> Iterable[str]:
        """Those of `names` that it needs; any others that it gives are ignored.

        This is asked after every upload, so the answer must not take longer in a larger project.
        """


_holders: dict[str, list[FileHolder]] = defaultdict(list)


def register_holder(holder: type[FileHolder]) -> type[FileHolder]:
    """A class decorator. The app's `ready` must import the module."""
    _holders[holder.kind].append(holder())
    return holder


def in_folder(folder: str, names: Iterable[str]) -> set[str]:
    return {name for name in names if name.startswith(f"{folder}/")}


def needed_files(owner: OwnerKey) -> set[str]:
    """Every file that some holder needs. This takes time in a large project."""
    return {name for holder in _holders[owner.kind] for name in holder.all_files(owner.pk)}


def irreplaceable_files(owner: OwnerKey) -> list[str]:
    """The needed files that cannot be computed again."""
    return sorted(name for name in needed_files(owner) if not is_computed(name))


def unneeded_among(owner: OwnerKey, names: Iterable[str]) -> set[str]:
    """Those of `names` that no holder needs."""
    unneeded = set(names)
    for holder in _holders[owner.kind]:
        if unneeded:
            unneeded -= set(holder.files_among(owner.pk, unneeded))
    return unneeded


@transaction.atomic
def remove_unneeded(owner: OwnerKey, names: Iterable[str]) -> bool:
    """Removes those of the files that no holder needs; or all of the owner's files, if it is deleted.

    During a backup, which may be reading them, or a restore, it does nothing and returns False.
    """
    if not try_shared_lock(Lock.FILES):
        return False
    store = OwnerStore(owner)
    if not owner.exists():
        store.clear()
        return True
    for name in unneeded_among(owner, names):
        store.delete(name)
    return True
