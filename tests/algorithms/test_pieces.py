"""A corpus that is read in pieces, and phrases that are found in it."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from extraction import indexing, tokens
from extraction.languages import get_language
from extraction.store import FolderStore, pack
from extraction.terms.extract import extract, index_pieces
from extraction.terms.phrases import look_up
from extraction.terms.scanner import Scanner
from extraction.terms.spotting import merging, pieces
from extraction.terms.termhood import usage
from tests.algorithms.test_against_loops import random_index
from tests.rounding import near
from tests.server import SAMPLES

TEXTS = [path.read_text() for path in sorted((SAMPLES / "en").iterdir())]
ENGLISH = get_language("en")


@pytest.mark.parametrize("seed", range(4))
def test_merged_pieces_are_the_corpus_read_whole(seed):
    whole = random_index(seed, "sa")
    parts = []
    for document in range(3):
        part = whole.tokens.at(np.flatnonzero(whole.tokens.document == document))
        used, form = np.unique(part.form, return_inverse=True)  # each piece has strings of its own
        strings, sentence = [part.strings[string] for string in used], part.sentence - part.sentence[0]
        own = tokens.Tokens(strings, form, form, part.tag, part.start, part.end, sentence, 0 * part.document)
        parts.append((document, pieces.read_piece(own, ENGLISH)))
    merged = index_pieces(lambda: parts, ENGLISH, "")
    assert (merged.texts, merged.forms, merged.words) == (whole.texts, whole.forms, whole.words)
    for name in ("unit", "first", "last"):
        assert getattr(merged, name).tolist() == getattr(whole, name).tolist()
    assert merged.termhood == near(whole.termhood)
    assert merged.tokens.sentence.tolist() == whole.tokens.sentence.tolist()


def test_workers_can_share_the_pieces(tmp_path, monkeypatch, store):
    whole = indexing.index_corpus("index/whole.npz", TEXTS, "en", store)
    monkeypatch.setattr(tokens, "CHUNK_CHARACTERS", 2000)  # so that a piece may end inside a document
    monkeypatch.setattr(pieces, "PIECE_CHARACTERS", 7000)
    alone = indexing.index_corpus("index/a.npz", TEXTS, "en", FolderStore(tmp_path / "alone"))

    shared = FolderStore(tmp_path / "shared")
    starts = [piece[0][:2] for piece in pieces.in_pieces(tokens.corpus_chunks(TEXTS))]
    assert len(starts) > 2 and any(offset for _, offset in starts)
    for start in reversed(starts):
        indexing.store_piece(pieces.piece_at(TEXTS, *start), "en", shared)
    monkeypatch.setattr(indexing, "read_piece", None)  # nothing is left to read
    assert pack(indexing.index_corpus("index/a.npz", TEXTS, "en", shared).to_record()) == pack(alone.to_record())

    for text in ("blood glucose", "insulin", "type 2 diabetes"):
        found, expected = look_up(alone, text), look_up(whole, text)
        assert found.frequency == pytest.approx(expected.frequency, rel=0.1)
        for first, last in zip(found.first, found.last, strict=True):
            written = TEXTS[alone.tokens.document[first]][alone.tokens.start[first] : alone.tokens.end[last]]
            assert written.lower().startswith(text)


def test_a_large_corpus_keeps_its_commonest_units_and_finds_the_others(monkeypatch):
    whole = random_index(0, "sa")
    monkeypatch.setattr(merging, "_MOST_REPEATED_PHRASES", 10)
    bounded = extract(whole.tokens, ENGLISH)
    phrases = whole.frequency[whole.length > 1]
    assert 0 < (bounded.length > 1).sum() <= 10 < (phrases > 1).sum()
    assert bounded.frequency[bounded.length > 1].min() > np.sort(phrases)[-11]
    rare = whole.term(np.flatnonzero((whole.length == 2) & (whole.frequency == 1))[0])
    assert look_up(bounded, rare.text).first.tolist() == rare.first.tolist()


def test_nesting_does_not_depend_on_where_the_tokens_are_cut(monkeypatch):
    index = random_index(1, "sa")
    expected = usage.nesting(index)
    monkeypatch.setattr(usage, "_TOKENS_AT_ONCE", 7)
    assert np.array_equal(usage.nesting(index), expected)


KEYS = ["", "a", "b", "ab", "ba", "aab"]


@given(st.lists(st.integers(0, len(KEYS) - 1), min_size=1, max_size=30), st.text("ab", min_size=1, max_size=6))
def test_the_scanner_finds_a_key_however_it_is_cut(forms, key):
    stream = tokens.Tokens(KEYS, *[np.array(forms)] * 7)
    ends = [place for place, form in enumerate(forms) if KEYS[form]]
    spans = [(first, last) for first in ends for last in ends]
    spelled = {(first, last): "".join(KEYS[form] for form in forms[first : last + 1]) for first, last in spans}
    found = zip(*Scanner.of(stream, KEYS).spans(key), strict=True)
    assert list(found) == [span for span, text in spelled.items() if text == key]
