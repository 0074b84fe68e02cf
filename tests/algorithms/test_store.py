"""Stored arrays: written, mapped and mended."""

import io
import mmap

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays
from scipy import sparse

from extraction import npz
from extraction.store import FolderStore, cached, pack, read_record, stored

DTYPES = st.sampled_from([np.uint8, np.int32, np.uint64, np.float16, np.bool_])
ARRAYS = st.dictionaries(st.text("aé:.", min_size=1, max_size=9), arrays(DTYPES, array_shapes(min_side=0)), max_size=4)


@given(ARRAYS, st.booleans())
def test_arrays_come_back_aligned_and_numpy_reads_them_too(written, transposed):
    written = {key: array.T if transposed else array for key, array in written.items()}
    file = io.BytesIO()
    npz.write(written, file)
    found = npz.read(file)
    assert list(found) == list(written)
    for key, array in written.items():
        np.testing.assert_array_equal(found[key], array, strict=True)
        np.testing.assert_array_equal(np.load(io.BytesIO(file.getvalue()))[f"{key}.npy"], array, strict=True)
        assert found[key].flags.aligned


@given(st.data())
def test_a_damaged_record_is_refused_or_whole(data):
    packed = bytearray(pack({"numbers": np.arange(5), "words": ["é"]}))
    packed[data.draw(st.integers(0, len(packed) - 1))] ^= data.draw(st.integers(1, 255))
    try:
        record = read_record(io.BytesIO(packed))
    except ValueError:
        return
    assert (record["numbers"].tolist(), record["words"]) == ([0, 1, 2, 3, 4], ["é"])


def test_the_store_computes_once_and_mends_damage(tmp_path):
    store, calls = FolderStore(tmp_path), []

    def compute():
        calls.append(1)
        return {"matrix": sparse.csr_array(np.eye(2)), "words": ["é"]}

    assert cached(store, "a/b.npz", compute)["words"] == cached(store, "a/b.npz", compute)["words"] == ["é"]
    assert len(calls) == 1
    store.put("a/b.npz", store.get("a/b.npz")[:40])
    assert stored(store, "a/b.npz") is None
    assert cached(store, "a/b.npz", compute)["matrix"].sum() == stored(store, "a/b.npz")["matrix"].sum() == 2


def is_mapped(array):
    while isinstance(array, np.ndarray):
        array = array.base
    return isinstance(getattr(array, "obj", array), mmap.mmap)


def test_a_large_array_is_mapped_and_outlives_its_file(tmp_path, monkeypatch):
    store = FolderStore(tmp_path)
    numbers = cached(store, "a.npz", lambda: {"numbers": np.arange(500_000)})["numbers"]
    assert is_mapped(numbers)
    store.put("a.npz", b"another")
    monkeypatch.setattr(npz, "_WORTH_DROPPING", 0)
    assert npz.drop_pages()
    assert (numbers == np.arange(500_000)).all()
    with pytest.raises(ValueError, match="read-only"):
        numbers[0] = 1


@pytest.mark.parametrize("size", [0, 10, 600_000])
def test_a_column_is_mapped_once_it_is_long(size):
    column = npz.Column(np.int32)
    for _ in range(2):
        column.extend(np.arange(size))
    assert len(column) == 2 * size
    numbers = column.finished()
    assert (numbers == np.tile(np.arange(size), 2)).all()
    assert is_mapped(numbers) == (size > 10)
