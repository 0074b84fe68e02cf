import contextlib
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, call_command
from django.core.management.commands import makemessages


class Extractor(makemessages.Command):
    xgettext_options = [
        *makemessages.Command.xgettext_options,
        "--keyword=Message",
        "--keyword=InputError",
        "--keyword=Conflict",
    ]


class Command(BaseCommand):
    help = "Collects the interface's texts into the French catalogues, and compiles them. Needs GNU gettext."

    def handle(self, *args: Any, **options: Any) -> None:
        elsewhere = ["tests", "benchmarks", "build", "dist", "cli"]  # the command line speaks English
        with contextlib.chdir(settings.PACKAGE.parent):
            for domain in ("django", "djangojs"):
                call_command(
                    Extractor(),
                    locale=["fr"],
                    domain=domain,
                    ignore_patterns=elsewhere,
                    no_location=True,
                    no_obsolete=True,
                    no_wrap=True,
                    verbosity=0,
                )
        with contextlib.chdir(settings.PACKAGE):
            call_command("compilemessages", locale=["fr"], verbosity=0)
