import sys

from django.core.management import execute_from_command_line

from bilexweb.cli.embedded import embedded_services
from bilexweb.cli.ownership import as_folder_owner
from extraction.messages import InputError


def main(arguments: list[str]) -> int:
    try:
        with as_folder_owner(), embedded_services():
            execute_from_command_line(arguments)
    except InputError as error:
        print(error, file=sys.stderr)
        return 1
    return 0
