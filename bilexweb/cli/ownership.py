"""Root on another user's data folder, as from cron or sudo. It works as that user, so that the folder stays theirs."""

import os
import pwd
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from bilexweb.config.folders import CODE_FOLDER, data_folder
from extraction.messages import InputError

# The database of root's own installation runs under a number that no account has, so that none has to be added.
_POSTGRES_ID = 60916
_POSTGRES_USER = "pgserver"  # or as this user, where an earlier version of Bilex added it


class Account(NamedTuple):
    uid: int
    gid: int


class Owner(NamedTuple):
    uid: int
    gid: int
    name: str
    home: str


def postgres_account() -> Account:
    """Who runs the database of root's own installation."""
    return _account(_POSTGRES_USER) or Account(_POSTGRES_ID, _POSTGRES_ID)


def named_account() -> Account | None:
    """An account without rights that has a name, which Postgres asks for while it makes a new database."""
    return _account(_POSTGRES_USER) or _account("daemon") or _account("nobody")


def _account(name: str) -> Account | None:
    try:
        user = pwd.getpwnam(name)
    except KeyError:
        return None
    return Account(user.pw_uid, user.pw_gid)


def other_owner() -> Owner | None:
    """Whose the data folder is, if we are root and it is someone else's."""
    folder = data_folder()
    if os.geteuid() != 0 or not folder.exists():
        return None
    # An installation belongs to whoever owns its database, and only an unused folder to the folder's owner.
    telling = next(path for path in (folder / "postgres", folder / "private", folder) if path.exists())
    status = telling.stat()
    if status.st_uid in (0, _POSTGRES_ID, postgres_account().uid):
        return None
    try:
        user = pwd.getpwuid(status.st_uid)
    except KeyError:  # as in a container's volume. Postgres cannot make a new database for a user without a name
        return Owner(status.st_uid, status.st_gid, str(status.st_uid), str(folder)) if telling != folder else None
    return Owner(user.pw_uid, user.pw_gid, user.pw_name, user.pw_dir)


@contextmanager
def as_folder_owner() -> Iterator[None]:
    """Under root, runs the block as the data folder's owner. Files that only root may open must be opened before."""
    owner = other_owner()
    if owner is None:
        yield
        return
    os.environ["BILEX_DATA_DIR"] = str(data_folder())  # since the default depends on the user
    if hasattr(os, "setresuid"):  # macOS lacks it
        with _as_user(owner):
            if _may_run_bilex():
                yield
                return
    raise InputError(
        "It belongs to {name}, and this copy of Bilex cannot be run as them. Run the command as {name}.",
        file=str(data_folder()),
        name=owner.name,
    )


def _may_run_bilex() -> bool:
    return os.access(sys.executable, os.X_OK) and all(os.access(path, os.R_OK) for path in (CODE_FOLDER, os.__file__))


@contextmanager
def _as_user(owner: Owner) -> Iterator[None]:
    """Root stays our saved id, for coming back. The programs that we start do not inherit that."""
    uids, gids, groups, environment = os.getresuid(), os.getresgid(), os.getgroups(), dict(os.environ)
    os.initgroups(owner.name, owner.gid)
    os.setresgid(owner.gid, owner.gid, -1)
    os.setresuid(owner.uid, owner.uid, 0)
    os.environ.update(HOME=owner.home, USER=owner.name, LOGNAME=owner.name)
    os.environ.pop("XDG_CACHE_HOME", None)  # it is root's
    try:
        yield
    finally:
        os.setresuid(*uids)
        os.setresgid(*gids)
        os.setgroups(groups)
        os.environ.clear()
        os.environ.update(environment)


def leave_to_owner(descriptor: int, path: Path) -> None:
    """Gives a file that root wrote for `path` to the data folder's owner, if the place is theirs."""
    owner = other_owner()
    if owner and (path if path.exists() else path.parent).stat().st_uid == owner.uid:
        with suppress(PermissionError):  # some file systems have no owners
            os.fchown(descriptor, owner.uid, owner.gid)
