"""`bilex adduser`, `backup` and `restore`. They work whether or not a server is running."""

import getpass
import sys
from argparse import Namespace

from django.core.exceptions import ValidationError
from django.db import transaction

from bilexweb.cli.embedded import embedded_services, migrate
from extraction.messages import InputError


def adduser(given: Namespace) -> None:
    password = sys.stdin.readline().rstrip("\r\n") if given.password_stdin else getpass.getpass()
    with embedded_services():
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
    with embedded_services():
        migrate()
        from bilexweb.cli.backup import write_backup

        write_backup(given.file)
    print(f"Wrote {given.file}")


def restore(given: Namespace) -> None:
    with embedded_services():
        migrate()
        from bilexweb.cli.backup import restore_backup

        restore_backup(given.file, given.replace)
    print(f"Restored {given.file}")
