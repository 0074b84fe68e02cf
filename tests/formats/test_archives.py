import gzip
import io
import tarfile

import pytest

from extraction.formats.documents import Document, read_documents
from tests.formats.test_documents import TEXT, refusal
from tests.server import zipped


def tarred(members, compression="gz", encoding="utf-8"):
    """A member without content is a link."""
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode=f"w:{compression}", format=tarfile.GNU_FORMAT, encoding=encoding) as archive:
        for name, data in members.items():
            entry = tarfile.TarInfo(name)
            entry.size, entry.type = (0, tarfile.SYMTYPE) if data is None else (len(data), tarfile.REGTYPE)
            archive.addfile(entry, io.BytesIO(data or b""))
    return buffer.getvalue()


def names(name, data):
    return [one.name if isinstance(one, Document) else str(one) for one in read_documents(name, data, "fr")]


@pytest.mark.parametrize("compression", ["", "gz", "bz2", "xz"])
def test_every_member_is_read_or_reported(compression):
    text = TEXT.encode()
    members = {
        "./d/a.txt": text,
        "d/._a.txt": b"\0",
        "d/.draft.txt": text,
        "link": None,
        "z.txt.gz": gzip.compress(text),
    }
    hidden, first, link, packed = names("c", tarred(members, compression))
    assert (first, packed) == ("c/d/a.txt", "c/z.txt.gz/z.txt")
    assert hidden.startswith("c/d/.draft.txt: It is a hidden file")
    assert link.startswith("c/link: It is a link")


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *((name, "cp932") for name in ("表.txt", "ソフト/性能.txt", "PDF資料.txt", "ガス.txt")),
        ("議事録.txt", "euc_jp"),
        *((name, "cp850") for name in ("fédération.txt", "Größe.txt", "dégâts.txt", "ÉTÉ.txt", "análisis.txt")),
        *((name, "cp1252") for name in ("générale.txt", "Prüfgerät.txt")),
        ("œuvre 資料.txt", "utf-8"),
    ],
)
def test_names_in_any_encoding(name, encoding):
    raw = name.encode(encoding)
    stand_in = "x" * len(raw)
    assert names("c", zipped({stand_in: TEXT}).replace(stand_in.encode(), raw)) == [f"c/{name}"]
    assert names("c", tarred({name: TEXT.encode()}, encoding=encoding)) == [f"c/{name}"]


def test_a_tar_damaged_in_the_middle_is_not_taken_for_a_shorter_one():
    data = tarred({"a.txt": TEXT.encode(), "b.txt": TEXT.encode()}, "")
    assert "damaged" in refusal(data.replace(b"b.txt", b"c.txt"), "a.tar")


@pytest.mark.parametrize(
    ("setting", "members"),
    [
        ("BILEX_MAX_FILE_MB", {"a.txt": b"mot " * 300_000}),
        ("BILEX_MAX_UNPACKED_MB", {"a.txt": b"mot " * 300_000}),
        ("BILEX_MAX_ARCHIVE_FILES", {"a.txt": b"un", "b.txt": b"deux"}),
        ("BILEX_MAX_ARCHIVE_DEPTH", {"a.zip": zipped({"b.txt": TEXT})}),
    ],
    ids=["file", "unpacked", "files", "depth"],
)
def test_the_limits_apply_to_tar(monkeypatch, setting, members):
    monkeypatch.setenv(setting, "1")
    assert setting in refusal(tarred(members), "a.tgz")
