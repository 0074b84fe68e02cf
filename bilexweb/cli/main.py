"""The `bilex` command. Each subcommand imports only what it needs."""

import argparse
import importlib
import os
import sys
from collections.abc import Sequence
from dataclasses import fields
from pathlib import Path

from bilexweb.cli.ownership import other_owner
from extraction.alignment.options import TRANSDUCERS, Options
from extraction.messages import InputError
from extraction.parallel import tune_process


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser("bilex", description="Build a bilingual termbase from comparable corpora.")
    commands = top.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, module: str, summary: str, *required: str) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=summary, description=summary)
        sub.set_defaults(handler=(module, name.replace("-", "_")))
        sub.add_argument("--data-dir", metavar="FOLDER", help="the data folder (also BILEX_DATA_DIR)")
        for flag in required:
            is_language = flag.endswith("lang")
            sub.add_argument(
                flag, required=True, type=str if is_language else Path, metavar="CODE" if is_language else "PATH"
            )
        return sub

    serve = command("serve", "server", "Start the database, the broker, the workers and the web server.")
    serve.add_argument("--port", type=int, default=8000)
    serve.add_argument("--host", default="127.0.0.1", help="the address to listen on")
    serve.add_argument("--demo", action="store_true", help="load a sample project into an empty installation")
    serve.add_argument("--workers", type=int, help="processes for runs (default: one a core; 0: no worker at all)")
    worker = command("worker", "server", "Start one more worker.")
    worker.add_argument("--workers", type=int, help="processes for runs (default: one a core)")
    command("install", "installing", "Fetch the programs and models that are missing, and list them all.")
    adduser = command("adduser", "administration", "Add a user, and print their API token.")
    adduser.add_argument("name")
    adduser.add_argument("--password-stdin", action="store_true", help="read the password from standard input")
    adduser.add_argument("--admin", action="store_true", help="let them manage users, as the first user may")
    backup = command("backup", "administration", "Write everything to one file.")
    backup.add_argument("file", type=Path)
    backup.add_argument("--allow-missing", action="store_true", help="write it even if the storage has lost files")
    restore = command("restore", "administration", "Bring a backup back.")
    restore.add_argument("file", type=Path)
    restore.add_argument("--replace", action="store_true", help="replace the projects that are there")

    terms = command("terms", "analysis", "Rank the terms of some documents.", "--lang", "--output")
    terms.add_argument("path", type=Path)
    terms.add_argument("--all", action="store_true", help="list every unit, not only the likely terms")
    sides = ("--source", "--target", "--source-lang", "--target-lang")
    align = command("align", "analysis", "Rank candidate translations.", *sides, "--output")
    align.add_argument("--dictionary", type=Path, action="append", default=[], metavar="FILE")
    align.add_argument("--thesaurus", type=Path, action="append", default=[], metavar="FILE")
    align.add_argument("--terms", type=Path, metavar="FILE", help="translate these instead of the best terms")
    _add_suggestions(align)
    _add_options(align)
    for sub in (terms, align):
        sub.add_argument("--no-cache", action="store_true", help="neither use nor keep earlier results")
    transduce = command("transduce", "analysis", "Translate words by their spelling.", "--train", "--terms", "--output")
    transduce.add_argument("--method", choices=TRANSDUCERS, default="weighted")

    command("read-text", "reading", "Print the text that would be analysed.", "--lang").add_argument("file", type=Path)
    read = command("read-dictionary", "reading", "Print the pairs of a dictionary.", "--source-lang", "--target-lang")
    read.add_argument("file", type=Path)
    read.add_argument("--columns", type=int, nargs=2, metavar="N", help="the source and target column, from 1")
    return top


def _add_suggestions(command: argparse.ArgumentParser) -> None:
    summary = "suggested translations, a row each and best first, to weigh against the documents"
    command.add_argument("--suggestions", type=Path, action="append", default=[], metavar="FILE", help=summary)
    summary = "send the subject and the terms to the model at BILEX_MODEL_URL, and weigh its answers"
    command.add_argument("--ask-model", action="store_true", help=summary)
    command.add_argument("--subject", default="", metavar="TEXT", help="tell the model what the documents are about")
    summary = "also send the model one sentence for each term, and its best candidates"
    command.add_argument("--send-context", action="store_true", help=summary)


def _add_options(command: argparse.ArgumentParser) -> None:
    for option in fields(Options):
        flag = "--" + option.name.replace("_", "-")
        summary = f"{option.metadata['label']} (default: {option.default})"
        if option.type is bool:
            command.add_argument(flag, action=argparse.BooleanOptionalAction, default=option.default, help=summary)
        else:
            choices = option.metadata.get("choices")
            command.add_argument(flag, type=type(option.default), default=option.default, choices=choices, help=summary)


def main(arguments: Sequence[str] | None = None) -> int:
    tune_process()
    given = parser().parse_args(arguments)
    if given.data_dir:
        os.environ["BILEX_DATA_DIR"] = given.data_dir
    module, function = given.handler
    try:
        if "no_cache" in given and other_owner():
            given.no_cache = True  # or root would leave files in the folder that its owner cannot replace
        getattr(importlib.import_module(f"bilexweb.cli.{module}"), function)(given)
    except InputError as error:
        print(f"bilex: {error}", file=sys.stderr)
        return 1
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except OSError as error:
        print(f"bilex: {error.filename}: {error.strerror}." if error.filename else f"bilex: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0
