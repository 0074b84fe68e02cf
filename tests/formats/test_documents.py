import unicodedata
import zipfile
from io import BytesIO

import pytest
from hypothesis import given
from hypothesis import strategies as st

from extraction.formats.documents import Document, read_documents
from extraction.formats.text.layout import running_text
from extraction.languages import get_language
from tests.formats import makers
from tests.server import SAMPLES, zipped

FRENCH = [
    "L'éolienne est au cœur du réseau électrique, où elle coûte 3 €.",
    "Sa fiabilité a été vérifiée à côté de la côte.",
]
JAPANESE = ["糖尿病はインスリンの分泌が低下する病気です。", "食事療法で血糖値を管理します。"]
TEXT = "\n".join(FRENCH)


def read(data, name="file.txt", code="fr"):
    (found,) = read_documents(name, data, code)
    assert isinstance(found, Document), str(found)
    return found.text


def refusal(data, name="file.txt"):
    (found,) = read_documents(name, data, "fr")
    assert not isinstance(found, Document)
    assert str(found).startswith(name)
    return str(found)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "iso8859_15"]
)
def test_western_encodings(encoding):
    assert read(TEXT.encode(encoding)) == TEXT


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-le", "shift_jis", "euc_jp", "iso2022_jp"])
def test_japanese_encodings(encoding):
    assert read("\n".join(JAPANESE).encode(encoding), code="ja") == "\n".join(JAPANESE)


@pytest.mark.parametrize(
    "changed",
    [
        unicodedata.normalize("NFD", TEXT),
        TEXT.replace("'", "’"),
        TEXT.replace(" ", "\xa0"),
        TEXT.replace("électrique", "élec\xadtrique"),
        TEXT.replace("fi", "ﬁ"),
        TEXT.replace("réseau", "ré\x00seau") + "\x00\x00",
        TEXT.replace("\n", "\r\n"),
        TEXT.replace("\n", "\r"),
        TEXT.replace("\n", "\u2028"),
        TEXT.replace("réseau électrique", "réseau\nélec-\ntrique"),
    ],
)
def test_typography_makes_no_difference(changed):
    assert read(changed.encode()) == TEXT


def test_windows_bytes_pasted_into_utf8():
    assert read(TEXT.encode() + " Un été.".encode("cp1252")) == TEXT + " Un été."


def test_a_document_on_one_line_has_the_same_words():
    text = min((SAMPLES / "fr").iterdir()).read_text()
    assert read(" ".join(text.split()).encode()).split() == read(text.encode()).split()


def test_hyphens_that_belong_to_a_word_stay():
    text = "The short-\nterm cost and the pre- and post-stall elec-\ntricity."
    assert running_text(text, get_language("en")) == "The short-term cost and the pre- and post-stall electricity."


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("a.docx", makers.word(FRENCH)),
        ("a.odt", makers.odt(FRENCH)),
        ("a.pdf", makers.pdf([[(50, 700, FRENCH[0]), (50, 660, FRENCH[1])]])),
        (
            "a.md",
            f"---\ntitle: x\n---\n# {FRENCH[0]}\n\n```\ncode()\n```\n\n"
            "- Sa **fiabilité** a [été](x.html)\n  vérifiée à côté de la côte.".encode(),
        ),
        (
            "a.html",
            f"<meta charset=windows-1252><title>Site</title><nav>Accueil</nav><script>x()</script>"
            f"<p>{FRENCH[0]}<p>{FRENCH[1]}<footer>Contact</footer>".encode("cp1252"),
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_formats_give_the_plain_text(name, data):
    assert read(data, name) == TEXT


def test_a_web_page_gives_its_main_text_only():
    paragraphs = [line for line in min((SAMPLES / "fr").iterdir()).read_text().splitlines()[1:] if line]
    menu = "".join(f'<li><a href="/{n}">Rubrique numéro {n}</a></li>' for n in range(12))
    body = "".join(f"<p>{paragraph}</p>" for paragraph in paragraphs)
    page = (
        f'<!DOCTYPE html><html><body><div class="menu"><ul>{menu}</ul></div>'
        f'<div class="post">{body}</div><div id="footer">Tous droits réservés</div></body></html>'
    )
    assert read(page.encode(), "page.htm") == read("\n".join(paragraphs).encode())


def test_a_pdf_is_read_column_by_column_without_its_heads():
    left = [
        "Le rotor entraîne une grande généra-",
        "trice qui alimente sans aucune pause",
        "tout le réseau de la région et aussi",
    ]
    right = [
        "les batteries du village voisin, dont",
        "la charge est mesurée chaque matin",
        "par un appareil placé dans la nacelle.",
    ]

    def page(number, title):
        rows = [(x, 700 - 12 * n, column[n]) for n in range(3) for x, column in ((310, right), (50, left))]
        return [
            (50, 800, "Revue des moulins"),
            (290, 30, str(number)),
            *rows,
            (200, 740, title),
            (
                50,
                600,
                f"{title} se termine ici, après une très longue phrase qui traverse les deux colonnes de la page.",
            ),
        ]

    text = read(makers.pdf([page(1, "Le premier chapitre"), page(2, "Le second chapitre")]), "a.pdf")
    prose = " ".join(left + right).replace("généra- ", "généra")
    assert text.count(prose) == 2
    assert text.startswith("Le premier chapitre\n")
    assert "Revue" not in text and "1" not in text


def test_a_translation_memory_gives_the_projects_languages():
    variants = {"FR-fr": "Le <ph>&lt;b&gt;</ph>rotor tourne.", "en-US": "The rotor turns.", "de": "Der Rotor dreht."}
    unit = "".join(f'<tuv xml:lang="{code}"><seg>{text}</seg></tuv>' for code, text in variants.items())
    data = (
        '<?xml version="1.0" encoding="UTF-16"?><!DOCTYPE tmx SYSTEM "tmx14.dtd">'
        f'<tmx version="1.4"><body><tu>{unit}</tu></body></tmx>'
    )
    found = [(one.language, one.text) for one in read_documents("a.tmx", data.encode("utf-16"), "fr", "en")]
    assert found == [("fr", "Le rotor tourne."), ("en", "The rotor turns.")]


def test_one_bad_file_does_not_fail_its_archive(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    members = {
        "d/a.txt": TEXT,
        "__MACOSX/d/._a.txt": b"\x00\x05",
        "d/.DS_Store": b"\x00",
        "d/bad.pdf": b"%PDF-1.4 no",
        "../../b.txt": FRENCH[0],
    }
    found = list(read_documents("c.zip", zipped(members | {"e.zip": zipped({"f.docx": makers.word(FRENCH)})}), "fr"))
    assert [one.name if isinstance(one, Document) else str(one) for one in found] == [
        "c.zip/b.txt",
        "c.zip/d/a.txt",
        "c.zip/d/bad.pdf: The PDF is damaged or incomplete.",
        "c.zip/e.zip/f.docx",
    ]
    assert found[1].digest == found[3].digest
    assert not list(tmp_path.parent.glob("b.txt")) + list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("a.txt", b"", "empty"),
        ("a.txt", b" \n\n", "empty"),
        ("a.txt", bytes(range(256)) * 20, "binary"),
        ("a.png", b"\x89PNG\r\n\x1a\n" + b"x" * 99, "binary"),
        ("a.pdf", makers.pdf([[], []]), "scanned"),
        ("a.pdf", makers.pdf([[(50, 700, TEXT)]], "secret"), "locked"),
        ("a.docx", makers.word(FRENCH)[:900], "damaged"),
        ("a.doc", b"\xd0\xcf\x11\xe0" + bytes(99), "Save it as DOCX"),
        ("a.zip", zipped({}), "no documents"),
        (
            "a.zip",
            zipped({"b.zip": zipped({"c.zip": zipped({"d.zip": zipped({"e.txt": TEXT})})})}),
            "BILEX_MAX_ARCHIVE_DEPTH",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_the_file_and_the_cause(name, data, cause):
    assert cause in refusal(data, name)


def test_the_wrong_language_is_named():
    (found,) = read_documents("a.txt", min((SAMPLES / "en").iterdir()).read_bytes(), "fr")
    assert found.suspected_language == "en"
    assert next(read_documents("a.txt", min((SAMPLES / "fr").iterdir()).read_bytes(), "fr")).suspected_language is None


@pytest.mark.parametrize(
    ("setting", "data"),
    [
        ("BILEX_MAX_FILE_MB", b"mot " * 300_000),
        ("BILEX_MAX_UNPACKED_MB", zipped({"a.txt": "mot " * 300_000})),
        ("BILEX_MAX_ARCHIVE_FILES", zipped({"a.txt": TEXT, "b.txt": TEXT})),
    ],
    ids=["file", "unpacked", "files"],
)
def test_limits_are_adjustable(monkeypatch, setting, data):
    monkeypatch.setenv(setting, "1")
    assert setting in refusal(data)


def test_an_archive_that_understates_its_size_is_not_unpacked():
    buffer = BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.txt", "mot " * 1_000_000)
        archive.filelist[0].file_size = 100
    assert "damaged" in refusal(buffer.getvalue(), "a.zip")


@given(
    st.binary(max_size=200),
    st.sampled_from([b"", b"PK\x03\x04", b"%PDF-1.4", b"<html>", b"<tmx ", b"\xff\xfe"]),
    st.sampled_from(["a.txt", "a.md", "a.tmx"]),
)
def test_any_bytes_give_text_or_a_message(data, start, name):
    (found,) = read_documents(name, start + data, "fr")
    assert "\x00" not in found.text if isinstance(found, Document) else str(found).startswith(name)
