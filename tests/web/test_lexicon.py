import csv
import io
import re

import pytest
from lxml import etree
from python_calamine import CalamineWorkbook
from translate.storage.tbx import tbxfile

FULL = {
    "subject": "énergie",
    "definition": 'Machine qui <capte> le "vent" & tourne.',
    "definitions": {"en": "A machine;\nit turns."},
    "note": "=SUM(A1)",
    "terms": [
        {"language": "fr", "text": "éolienne", "status": "preferred", "part_of_speech": "noun", "gender": "feminine",
         "term_type": "fullForm", "context": "L'éolienne tourne.", "context_source": "notice.pdf", "note": "'courant"},
        {"language": "fr", "text": "aérogénérateur", "status": "admitted"},
        {"language": "en", "text": "windmill", "status": "deprecated"},
        {"language": "en", "text": "wind turbine", "status": "preferred"},
    ],
}  # fmt: skip
FORMULAS = ["=1+1", "+5 V", "-ite", "@home", "'=quoted"]


def entry(ours, theirs, **more):
    terms = [{"language": code, "text": text} for code, text in (("fr", ours), ("en", theirs)) if text]
    return {"terms": terms, **more}


@pytest.fixture
def filled(owner):
    base = owner.new_project('Vent "é"\r\nX-Injected: 1')
    homographs = [entry("pale", "blade", definition=text) for text in ("d'une hélice", "d'un aviron")]
    for content in (
        FULL,
        entry("mât", ""),
        entry("nul, vrai (rare)", "null; true"),
        *homographs,
        *(entry(text, text + "x") for text in FORMULAS),
    ):
        owner.post(f"{base}lexicon/", **content)
    return base


def contents(caller, base):
    """Without what a copy has of its own. TBX puts preferred terms first, so their order does not count either."""
    entries = caller.get(f"{base}lexicon/")["results"]
    for one in entries:
        del one["id"], one["identifier"], one["version"]
        one["terms"].sort(key=lambda term: term["text"])
    return entries


@pytest.mark.parametrize(
    ("kind", "query"),
    [("tbx", {}), ("tbx", {"edition": 2008}), ("csv", {}), ("csv", {"separator": "semicolon"}), ("xlsx", {})],
)
def test_export_then_import_loses_nothing_and_twice_adds_nothing(owner, filled, kind, query):
    data, copy = owner.download(f"{filled}export.{kind}", **query), owner.new_project()
    assert owner.upload(f"{copy}lexicon/import/", f"a.{kind}", data)["result"]["added"] == 10
    assert contents(owner, copy) == contents(owner, filled)
    for base in (copy, filled):
        assert owner.upload(f"{base}lexicon/import/", f"a.{kind}", data)["result"]["unchanged"] == 10
    assert contents(owner, copy) == contents(owner, filled)


def test_formulas_stay_text(owner, filled):
    data = owner.download(f"{filled}export.csv")
    assert data.startswith(b"\xef\xbb\xbffr,en,")
    for text, mark in ((data.decode("utf-8-sig"), ","), (owner.download(f"{filled}export.tsv").decode(), "\t")):
        cells = [cell for row in csv.reader(io.StringIO(text), delimiter=mark) for cell in row]
        assert "'=1+1" in cells
        assert not [cell for cell in cells if cell.startswith(tuple("=+-@"))]
    rows = (
        CalamineWorkbook.from_filelike(io.BytesIO(owner.download(f"{filled}export.xlsx")))
        .get_sheet_by_index(0)
        .to_python()
    )
    assert set(FORMULAS) <= {row[0] for row in rows}


def test_the_glossary_and_filters(owner, filled):
    assert (
        owner.download(f"{filled}export.tsv", search="EOLIENNE").decode()
        == "éolienne\twind turbine\r\naérogénérateur\twind turbine\r\n"
    )
    assert owner.download(f"{filled}export.tbx", status="deprecated").count(b"<conceptEntry") == 1
    response = owner.client.get(f"/api/v1/{filled}export.csv", headers={"Accept": "text/csv"})
    assert response["Content-Disposition"] == "attachment; filename*=utf-8''vent-%C3%A9-x-injected-1.csv"


def test_translate_toolkit_reads_the_2008_edition(owner, filled):
    units = tbxfile.parsestring(owner.download(f"{filled}export.tbx", edition=2008)).units
    assert ("pale", "blade") in [(unit.source, unit.target) for unit in units]
    assert len(units) == 10


def test_the_export_passes_the_schema(owner, filled, public_tbx):
    schema = etree.RelaxNG(file=str(public_tbx / "TBXcoreStructV03_TBX-Basic_integrated.rng"))
    assert schema.validate(etree.fromstring(owner.download(f"{filled}export.tbx"))), schema.error_log


def test_public_examples_come_back_with_every_word(owner, public_tbx):
    schema = etree.RelaxNG(file=str(public_tbx / "TBXcoreStructV03_TBX-Basic_integrated.rng"))
    for path in sorted(public_tbx.glob("*.tbx")):
        base = owner.new_project(source="en", target="fr")
        first, second = (owner.upload(f"{base}lexicon/import/", path.name, path.read_bytes()) for _ in range(2))
        if "poorly_formed" in path.name:
            assert first["detail"].startswith(f"{path.name}: Its XML is not well formed")
        else:
            assert first["result"]["added"] == second["result"]["unchanged"] == 45
            exported = etree.fromstring(owner.download(f"{base}export.tbx"))
            assert schema.validate(exported), schema.error_log
            words = set(re.findall(r"\w+", " ".join(exported.xpath("//text() | //@*"))))
            for text in etree.parse(path).xpath("//*[local-name() = 'body']//text()"):
                assert set(re.findall(r"\w+", text)) - {"deprecated", "preferred", "admitted"} <= words, text


def test_a_preview_changes_nothing_until_it_is_applied(owner, filled):
    before = contents(owner, filled)
    table = (
        "English;Français;Definition\nwind generator;éolienne;\ntower;tour;Holds the nacelle\nblade;pale;\nalone;;\n"
    )
    preview = owner.upload(f"{filled}lexicon/import/", "t.csv", table, preview=True)
    assert [preview["result"][name] for name in ("added", "merged", "unchanged", "skipped")] == [1, 1, 1, 1]
    assert preview["problems"] == ["Line 5 was skipped: a term or its translation is missing."]
    assert contents(owner, filled) == before
    owner.job(f"imports/{preview['id']}/")
    assert owner.get(f"{filled}lexicon/", search="tower")["results"][0]["definition"] == "Holds the nacelle"
    assert owner.pairs(filled, search="wind generator")[0][0] == ("éolienne", "preferred")


def test_merge_split_delete_and_restore(owner, filled):
    ids = [one["id"] for one in owner.get(f"{filled}lexicon/", flag="duplicate")["results"]]
    merged = owner.post(f"{filled}lexicon/merge/", ids=ids)
    assert (len(merged["terms"]), merged["definition"], merged["has_duplicate"]) == (
        2,
        "d'une hélice\nd'un aviron",
        False,
    )
    assert owner.post(f"entries/{ids[1]}/restore/")["has_duplicate"]
    oldest = owner.get(f"entries/{ids[0]}/revisions/")["results"][-1]["id"]
    assert owner.post(f"entries/{ids[0]}/restore/", revision=oldest)["definition"] == "d'une hélice"

    full = owner.get(f"{filled}lexicon/", search="windmill")["results"][0]
    assert [term["text"] for term in owner.post(f"entries/{full['id']}/split/", terms=[1, 2])["terms"]] == [
        "aérogénérateur",
        "windmill",
    ]
    assert owner.pairs(filled, search="turbine") == [[("éolienne", "preferred"), ("wind turbine", "preferred")]]
    owner.send("delete", f"entries/{full['id']}/")
    assert b"turbine" not in owner.download(f"{filled}export.csv")
    assert owner.post(f"entries/{full['id']}/restore/")["terms"][0]["context"] == "L'éolienne tourne."


def test_conflicts_are_flagged_and_stale_edits_refused(owner, filled):
    full = owner.get(f"{filled}lexicon/", search="windmill")["results"][0]
    assert owner.pairs(filled, flag="conflict") == []
    full["terms"][1]["status"] = "preferred"
    assert owner.send("put", f"entries/{full['id']}/", **full)["has_conflict"]
    assert len(owner.pairs(filled, flag="conflict")) == 1
    owner.send("put", f"entries/{full['id']}/", 409, **full)
    owner.post(f"{filled}lexicon/", 400, terms=[])
