"""The commands that need no database: `terms`, `align` and `transduce`."""

import csv
import tempfile
from argparse import Namespace
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import fields
from functools import partial
from pathlib import Path

from bilexweb.cli import aligning
from bilexweb.cli.asking import ask_model, server_to_ask
from bilexweb.cli.corpus import read_side
from bilexweb.cli.forking import apart, in_background
from bilexweb.cli.installing import fetch_models
from bilexweb.cli.reading import contents, dictionary_pairs, report
from bilexweb.config.folders import data_folder, private_folder
from extraction import pipeline
from extraction.alignment import methods
from extraction.alignment.options import Options
from extraction.alignment.pairs import UNDECIDED
from extraction.alignment.published import transducer
from extraction.alignment.task import Knowledge
from extraction.formats.containers.tables import guard_formula
from extraction.formats.glossaries.dictionaries import read_plain_pairs, read_term_list
from extraction.formats.termbases.skos import Thesaurus, read_thesaurus
from extraction.languages import tags
from extraction.languages.pair import LanguagePair
from extraction.messages import InputError
from extraction.models.choice import chosen_encoder
from extraction.models.encodings import encodings_in
from extraction.pipeline.workspace import Corpora
from extraction.store import FolderStore, Store
from extraction.suggestions.lists import SuggestionList
from extraction.suggestions.prompts import Topic
from extraction.suggestions.stored import StoredAnswers
from extraction.terms.termhood.subject import termhood_of
from extraction.translated.sentence_pairs import UNCORRECTED


@contextmanager
def _store(given: Namespace) -> Iterator[tuple[Store, Path]]:
    """The store, and a folder that goes with the command."""
    _check_output(given.output)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        yield FolderStore(Path(scratch) if given.no_cache else private_folder(data_folder() / "cache")), Path(scratch)


def _check_output(path: Path) -> None:
    if path.is_dir() or not path.parent.is_dir():
        raise InputError("The output must be a file in a folder that exists.", file=str(path))


def _write(path: Path, header: str, rows: Iterable[Iterable[object]]) -> None:
    table = [[guard_formula(cell) if isinstance(cell, str) else cell for cell in row] for row in rows]
    with path.open("w", encoding="utf-8", newline="") as output:
        csv.writer(output, delimiter="\t", lineterminator="\n").writerows([header.split(), *table])
    report(f"Wrote {len(table)} rows to {path}")


def terms(given: Namespace) -> None:
    fetch_models([given.lang], wants_encoder=True)
    with _store(given) as (store, scratch):
        index = read_side(given.path, given.lang, store, scratch).index
        termhood = termhood_of(index, store, encodings_in(store, chosen_encoder()))
    bases = {variant: (index.texts[base], kind) for variant, base, kind in index.variants}
    rows = (
        (
            index.texts[unit],
            "|".join(index.forms[unit]),
            index.frequency[unit],
            tags.describe(index.tags[unit]),
            round(float(termhood[unit]), 4),
            *bases.get(unit, ("", "")),
        )
        for unit in (index.ranked(termhood).tolist() if given.all else pipeline.listed_terms(index, termhood))
    )
    _write(given.output, "term forms frequency pattern termhood variant_of variant_kind", rows)


def _knowledge(given: Namespace) -> Knowledge:
    thesauri = [read_thesaurus(str(path), contents(path)) for path in given.thesaurus]
    dictionaries: dict[str, list[tuple[str, str]]] = {}
    for path in given.dictionary:
        dictionaries.setdefault(path.name, []).extend(dictionary_pairs(path, given.source_lang, given.target_lang))
    return Knowledge(dictionaries, Thesaurus.merged(thesauri) if thesauri else None)


def align(given: Namespace) -> None:
    codes = LanguagePair(given.source_lang, given.target_lang)
    options = Options(**{option.name: getattr(given, option.name) for option in fields(Options)})
    server = server_to_ask(given)
    fetch_models(codes, options.wants_encoder)
    encoder = chosen_encoder() if options.wants_encoder else None

    with _store(given) as (store, scratch), ExitStack() as stack:
        # The documents take longest, so all the rest is read meanwhile.
        paths = given.source, given.target
        work = [partial(read_side, path, code, store, scratch) for path, code in zip(paths, codes, strict=True)]
        readers = [stack.enter_context(in_background(side)) for side in work]
        knowledge = apart(partial(_knowledge, given))  # telling its columns apart loads other languages' word lists
        methods.check_needs(options, knowledge, codes, encoder)
        lists = [SuggestionList.of_pairs(path.name, dictionary_pairs(path, *codes)) for path in given.suggestions]
        requested = read_term_list(str(given.terms), contents(given.terms), codes[0]) if given.terms else []
        aligning.load_models(codes)

        sides = []
        for wait_for_side in readers:
            sides.append(wait_for_side())
            _ = sides[-1].index  # while the other side is read, and once for all the processes
        # The other methods are as their papers have them, with no sentence pairs.
        corrections = UNCORRECTED if options.method == "combined" else None
        corpora = Corpora(sides, knowledge, options, encoder, store, corrections, chooses_terms=not requested)
        answers = StoredAnswers(store, server.model, Topic(codes, given.subject)) if server else None
        alignment = aligning.Alignment(corpora, UNDECIDED, requested, (), lists, answers)
        ask = partial(ask_model, server, answers, alignment, given.send_context) if server and answers else None
        ranked = aligning.align(alignment, ask)
        selection = alignment.selection
    names = selection.requested.items() if requested else ((term.text, term) for term in selection.terms)
    rows = ((text, *row) for text, term in names for row in ranked[term])
    _write(given.output, "source rank target score confidence evidence attested", rows)


def transduce(given: Namespace) -> None:
    _check_output(given.output)
    pairs = read_plain_pairs(str(given.train), contents(given.train))
    words = read_term_list(str(given.terms), contents(given.terms), None)
    outputs = transducer.transduce(pairs, words, given.method, Options.top)
    rows = (
        (word, rank, text, f"{chance:.4g}")
        for word, found in zip(words, outputs, strict=True)
        for rank, (text, chance) in enumerate(found, 1)
    )
    _write(given.output, "source rank target score", rows)
