"""`bilex adduser`, `backup` and `restore`. They work whether or not a server is running."""

import getpass
import os
import sys
import tempfile
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from django.core.exceptions import ValidationError
from django.db import connection, transaction

from bilexweb.cli.embedded import POSTGRES_MAJOR, connect, embedded_services, migrate
from bilexweb.cli.ownership import as_folder_owner, leave_to_owner
from bilexweb.config.folders import data_folder
from extraction.messages import InputError


def adduser(given: Namespace) -> None:
    password = sys.stdin.readline().rstrip("\r\n") if given.password_stdin else getpass.getpass()
    with as_folder_owner(), embedded_services():
        migrate()
        from django.contrib.auth.models import User
        from django.contrib.auth.password_validation import validate_password

        from bilexweb.accounts import services

        user = User(username=given.name, is_superuser=given.admin)
        user.set_password(password)
        try:
            user.full_clean()
            validate_password(password, user)
        except ValidationError as error:
            raise InputError(
                "{name} was not added. {cause}", name=given.name, cause=" ".join(error.messages)
            ) from error
        with transaction.atomic():
            token = services.new_token(services.register(user))
    print(f"Added {given.name}. Their API token:\n{token}")


def backup(given: Namespace) -> None:
    _check_installed()
    with _replacing(given.file) as draft:
        with as_folder_owner(), embedded_services():
            connect()
            if "projects_project" not in connection.introspection.table_names():
                raise InputError("The database holds no installation of Bilex. Nothing was written.")
            migrate()
            from bilexweb.cli.backup import holds_anything, write_backup

            missing = write_backup(draft, given.allow_missing)
        if not holds_anything(draft) and holds_anything(given.file):
            raise InputError(
                "It has no account and no project, so {backup} was not replaced. Check --data-dir and DATABASE_URL.",
                file=str(data_folder()),
                backup=str(given.file),
            )
    _warn_of(missing)
    print(f"Wrote {given.file}")


def _check_installed() -> None:
    """Looks before Django is set up, which would make the folder."""
    folder = data_folder()
    lacks_database = not os.environ.get("DATABASE_URL") and not (folder / "postgres" / str(POSTGRES_MAJOR)).is_dir()
    lacks_files = not os.environ.get("BILEX_STORAGE") and not (folder / "private").is_dir()
    if lacks_database or lacks_files:
        raise InputError(
            "There is no installation of Bilex here, so nothing was written. Check --data-dir and DATABASE_URL.",
            file=str(folder),
        )


@contextmanager
def _replacing(path: Path) -> Iterator[IO[bytes]]:
    """A new file that takes the place of `path` if the block succeeds. Only its owner may read it."""
    target = path.resolve()
    if not target.parent.is_dir() or (target.exists() and not target.is_file()):
        raise InputError("A backup must be a file in a folder that exists.", file=str(path))
    descriptor, name = tempfile.mkstemp(dir=target.parent, prefix=f".{target.name}.")
    try:
        with open(descriptor, "w+b") as draft:
            yield draft
            draft.flush()
            leave_to_owner(descriptor, target)
            os.fsync(descriptor)
        os.replace(name, target)
    finally:
        Path(name).unlink(missing_ok=True)


def restore(given: Namespace) -> None:
    with given.file.open("rb") as file, as_folder_owner(), embedded_services():
        migrate()
        from bilexweb.cli.backup import restore_backup

        missing = restore_backup(file, given.replace)
    _warn_of(missing)
    print(f"Restored {given.file}")


def _warn_of(missing: list[str]) -> None:
    for name in missing:
        print(f"bilex: {name}: This file is missing.", file=sys.stderr)
