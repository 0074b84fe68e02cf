import csv
import gzip
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from extraction.formats.containers.tables import guard_formula, read_table
from extraction.formats.glossaries.dictionaries import read_dictionary, read_term_list
from extraction.formats.termbases.entries import EntryTerm
from extraction.formats.termbases.reading import read_termbase
from extraction.languages.pair import LanguagePair
from extraction.messages import InputError
from tests.formats import makers
from tests.server import zipped

PAIRS = [
    ("maison", "house"),
    ("cœur", "heart"),
    ("réseau", "network"),
    ("nul", "null"),
    ("vrai", "true"),
    ("sodium", "NA"),
]


def table(rows, separator="\t"):
    return "".join(separator.join(row) + "\n" for row in rows)


def pairs(data, name="d.csv", **options):
    return read_dictionary(
        name, data if isinstance(data, bytes) else data.encode(), LanguagePair("fr", "en"), **options
    ).pairs


@pytest.mark.parametrize("separator", ["\t", ",", ";", "|", " ", "   ", " = ", " - ", ": ", ", "])
@pytest.mark.parametrize("header", [[], [("fr", "en")], [("Français", "Anglais")], [("source", "target")]])
def test_separators_and_headers(separator, header):
    assert pairs(table(header + PAIRS, separator)) == PAIRS


@pytest.mark.parametrize(
    "data",
    [
        "sep=~\r\n" + table(PAIRS, "~"),
        table(
            [("Glossaire du projet", ""), ("", ""), ("French term", "English term"), *PAIRS[:2], ("", ""), *PAIRS[2:]],
            ";",
        ),
        table([("en-US", "fr-FR"), *(pair[::-1] for pair in PAIRS)]),
        table(pair[::-1] for pair in PAIRS),
        table(
            (str(n), "nom", theirs, ours, f"a remark about the word number {n} of this list")
            for n, (ours, theirs) in enumerate(PAIRS)
        ),
        table(
            [
                ("de", "Définition (fr)", "fr", "en"),
                *(("Haus", "une longue définition de ce mot-là", *pair) for pair in PAIRS),
            ]
        ),
        table(PAIRS, ";").encode("cp1252"),
        table(PAIRS, ";").encode("mac_roman"),
        table(PAIRS).replace("\n", "\r\n").encode("utf-16"),
        table((f'"{ours} "', f'"{theirs}"') for ours, theirs in PAIRS).encode("utf-8-sig"),
        makers.xlsx(
            [("Glossaire",), (), ("Anglais", "Français"), *((True if b == "true" else b, a) for a, b in PAIRS)]
        ),
        makers.ods([("fr", "en"), *PAIRS]),
    ],
    ids=range(12),
)
def test_ordinary_files_read_like_a_clean_one(data):
    assert pairs(data) == PAIRS


def test_cells_hold_notes_and_several_translations():
    rows = [
        ("maison (n.f.)", "house; home"),
        ("manger", "to eat"),
        ("voiture n.f.", "car, automobile [US]"),
        ("km/h", "1,2-diol"),
    ]
    assert pairs(table(rows)) == [
        ("maison", "house"),
        ("maison", "home"),
        ("manger", "eat"),
        ("voiture", "car"),
        ("voiture", "automobile"),
        ("km/h", "1,2-diol"),
    ]


def test_an_entry_that_looks_like_a_header_is_kept():
    rows = [("français", "French"), *PAIRS]
    assert pairs(table(rows)) == rows


def test_skipped_rows_are_reported_by_line():
    found = read_dictionary(
        "d.txt", b"maison house\n\npomme de terre potato\nchat\nchien dog\neau water\n", LanguagePair("fr", "en")
    )
    assert [str(message)[:14] for message in found.skipped] == ["d.txt: Line 3 ", "d.txt: Line 4 "]
    assert len(found.pairs) == 3


def test_a_stray_quote_swallows_nothing():
    assert pairs(table([('"pouce', "inch"), *PAIRS]))[1:] == PAIRS


def test_columns_can_be_corrected():
    assert pairs(table(PAIRS), columns=(1, 0)) == [pair[::-1] for pair in PAIRS]


@pytest.mark.parametrize("encoding", ["utf-8", "cp932", "euc_jp"])
def test_japanese_columns(encoding):
    data = table([("家", "maison"), ("水", "eau"), ("電気", "courant")], ",").encode(encoding)
    assert read_dictionary("d.csv", data, LanguagePair("fr", "ja")).pairs == [
        ("maison", "家"),
        ("eau", "水"),
        ("courant", "電気"),
    ]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"maison\nchat\n", "two columns"),
        (b"fr,en\n", "no rows below"),
        (b"de\ten\nHaus\thouse\n", "no column for French"),
        (
            table(
                zip(
                    "Haus Wasser Straße Zeitung Mädchen Vogel Schlüssel Fenster Küche Baum".split(),
                    "house water street paper girl bird key window kitchen tree".split(),
                    strict=True,
                )
            ).encode(),
            "seems to be in German",
        ),
        (makers.xlsx(PAIRS, far_cell=True), "BILEX_MAX_ENTRIES"),
        (b"a\tb\n" * 2_000_001, "BILEX_MAX_ENTRIES"),
        (makers.word(["maison house"]), "not read as a table"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_the_file_and_the_cause(data, cause):
    with pytest.raises(InputError, match=f"^d.csv: .*{cause}"):
        pairs(data)


def test_a_column_about_a_term_is_not_taken_for_the_term():
    rows = [("Context (fr)", "Status (en)", "English", "French"), ("La maison", "Preferred.", "house", "maison")]
    assert pairs(table(rows).encode()) == [("maison", "house")]
    (entry,) = read_termbase("d.tsv", table(rows).encode(), LanguagePair("fr", "en")).entries
    assert entry.terms == [EntryTerm("fr", "maison", context="La maison"), EntryTerm("en", "house", "preferred")]


def test_freedict_with_and_without_its_index():
    entries = [
        "00-database-info\nEnglish-French\n",
        "house /haʊs/ <n>\n1. maison, demeure\na building\n2. chambre\n",
        "water /wɔːtə/\neau\n see: {rain}\n",
    ]
    body = "".join(entries).encode() + b" abc\n"
    digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
    places = [(entry.split()[0], body.index(entry.encode()), len(entry.encode())) for entry in entries]
    index = "".join(
        word + "".join(f"\t{digits[n // 64]}{digits[n % 64]}" for n in numbers) + "\n" for word, *numbers in places
    )
    expected = [("maison", "house"), ("demeure", "house"), ("chambre", "house"), ("eau", "water")]
    assert pairs(gzip.compress(body), "freedict-eng-fra.dict.dz") == expected
    assert pairs(zipped({"d/x.dict": body, "d/x.index": index}), "x.zip") == expected


def test_term_lists():
    terms = ["source", "énergie éolienne", "pale"]
    for data in (
        "\r\n".join(terms).encode("cp1252"),
        table([("id", "Terme (fr)"), *(("1", term) for term in terms)], ";").encode(),
        makers.xlsx([("Terme",), *zip(terms)]),
    ):
        assert read_term_list("terms", data, "fr") == terms


CELLS = st.text("abé ,;|\"'=+@\n\t", min_size=1, max_size=6).filter(lambda cell: cell == cell.strip())


@given(
    st.lists(st.tuples(CELLS, CELLS), min_size=1, max_size=6),
    st.sampled_from(",;\t"),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
)
def test_what_csv_writes_is_read_back(rows, separator, encoding):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(map(guard_formula, row) for row in rows)
    found = read_table(f"sep={separator}\r\n{text.getvalue()}".encode(encoding), ["fr"])
    assert [tuple(row.cells) for row in found.rows] == rows


@given(st.one_of(st.binary(max_size=80), st.text('ab é\t,;"\n()', max_size=60).map(str.encode)))
def test_any_bytes_give_pairs_or_a_message(data):
    try:
        assert all(ours.strip() and theirs.strip() for ours, theirs in pairs(data))
    except InputError as error:
        assert str(error).startswith("d.csv: ")
