from dataclasses import replace

import pytest

from extraction import indexing
from extraction.alignment.options import Options
from extraction.alignment.task import Knowledge, Task
from extraction.formats.glossaries.dictionaries import read_dictionary
from extraction.formats.text.layout import running_text
from extraction.languages import get_language
from extraction.languages.pair import LanguagePair
from extraction.models.choice import chosen_encoder
from extraction.models.encodings import Encodings
from tests.server import SAMPLES


@pytest.fixture(scope="session")
def index(store):
    def build(code, *texts):
        texts = [running_text(text, get_language(code)) for text in texts]
        return indexing.index_corpus(indexing.index_name(texts, code), texts, code, store)

    return build


@pytest.fixture(scope="session")
def samples(index, store):
    """Gives a task over the sample corpus, with these options and this knowledge."""
    sides = [index(code, *(path.read_text() for path in sorted((SAMPLES / code).iterdir()))) for code in ("fr", "en")]
    pairs = read_dictionary("sample", (SAMPLES / "dictionary.tsv").read_bytes(), LanguagePair("fr", "en")).pairs

    encodings = Encodings(chosen_encoder(), store)

    def task(knowledge=None, **options):
        return Task(
            *sides, replace(Knowledge({"sample": pairs}), **knowledge or {}), Options(**options), store, encodings
        )

    return task
