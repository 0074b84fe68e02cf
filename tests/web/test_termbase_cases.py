"""The glossaries and termbases of tests/formats/termbases, each imported into a new project and exported again."""

import tomllib
from pathlib import Path

import pytest
from lxml import etree

from extraction.formats.glossaries.dictionaries import read_dictionary
from extraction.languages.pair import LanguagePair

FOLDER = Path(__file__).parent.parent / "formats" / "termbases"
CASES = tomllib.loads((FOLDER / "cases.toml").read_text(encoding="utf-8"))["case"]
LANGUAGE = "{http://www.w3.org/XML/1998/namespace}lang"


def each(cases):
    return pytest.mark.parametrize("case", cases, ids=lambda case: "+".join(case["files"]))


def imported(owner, case):
    base = owner.new_project(source=case["source"], target=case["target"])
    for name in case["files"]:
        job = owner.upload(f"{base}lexicon/import/", name, (FOLDER / name).read_bytes())
        assert (job["status"], job["problems"]) == ("done", []), job
    return base


@each([case for case in CASES if "pairs" in case])
def test_as_a_dictionary(case):
    name = case["files"][0]
    found = read_dictionary(name, (FOLDER / name).read_bytes(), LanguagePair(case["source"], case["target"])).pairs
    assert sorted(found) == sorted(map(tuple, case["pairs"]))


@each(CASES)
def test_the_export(owner, case):
    root = etree.fromstring(owner.download(f"{imported(owner, case)}export.tbx"))
    languages = case["source"], case["target"]
    sections = [one for one in root.iter("{*}langSec") if one.get(LANGUAGE).partition("-")[0] in languages]
    statuses = [
        (term.findtext("{*}term"), term.findtext("{*}termNote[@type='administrativeStatus']", ""))
        for section in sections
        for term in section.iter("{*}termSec")
    ]
    texts = root.xpath("//text() | //@*")
    found = {
        "entries": len(root.findall(".//{*}conceptEntry")),
        "terms": {text for text, _ in statuses},
        "deprecated": {text for text, status in statuses if status.startswith(("deprecated", "superseded"))},
        "keeps": {kept for kept in case.get("keeps", ()) if any(kept in text for text in texts)},
        "first": {section.findtext(".//{*}term") for section in sections} & set(case.get("first", ())),
    }
    assert found["entries"] > 0
    for key in found.keys() & case.keys():
        assert found[key] == (case[key] if key == "entries" else set(case[key])), key


def test_every_export_passes_the_schema(owner, public_tbx):
    schema = etree.RelaxNG(file=str(public_tbx / "TBXcoreStructV03_TBX-Basic_integrated.rng"))
    for base in (owner.new_project(), *(imported(owner, case) for case in CASES)):
        assert schema.validate(etree.fromstring(owner.download(f"{base}export.tbx"))), schema.error_log
