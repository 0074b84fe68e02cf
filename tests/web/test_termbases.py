"""A termbase stays whole through import, editing, later imports and export."""

import io
import zipfile

import pytest
from lxml import etree

from bilexweb.lexicon.usage import Deprecation, deprecated_targets
from bilexweb.projects.models import Project
from bilexweb.runs.inputs.gathering import current_feedback
from tests.formats import makers
from tests.server import zipped

WHOLE = """<martif><text><body><termEntry id="van-7"><descrip type="Product line">Haulage</descrip>
<descrip type="definition">Carries goods.</descrip>
<langSet xml:lang="fr"><note>Relu en mars.</note>
<tig><term>camion</term><descrip type="example">Un camion passe.</descrip></tig></langSet>
<langSet xml:lang="en-GB"><descrip type="definition">A big one.</descrip>
<tig><term>lorry</term><termNote type="status">preferred</termNote></tig><tig><term>wagon</term></tig></langSet>
<langSet xml:lang="en-US"><tig><term>truck</term><termNote type="status">preferred</termNote></tig></langSet>
<langSet xml:lang="pl"><tig><term>ciężarówka</term><termNote type="Approval">pending</termNote></tig></langSet>
</termEntry></body></text></martif>"""


@pytest.fixture
def base(owner):
    return owner.new_project()


def imported(owner, base, content, name="a.tbx", **options):
    job = owner.upload(f"{base}lexicon/import/", name, content, **options)
    assert job["status"] == "done", job
    return job


def only_entry(owner, base):
    (entry,) = owner.get(f"{base}lexicon/")["results"]
    return entry


def content(entry):
    return entry | {"id": 0, "version": 0}


@pytest.mark.parametrize("kind", ["tbx", "csv", "xlsx"])
def test_everything_survives_export_and_import(owner, base, kind):
    imported(owner, base, WHOLE)
    entry, copy = only_entry(owner, base), owner.new_project()
    assert (entry["identifier"], entry["has_conflict"], len(entry["other_terms"])) == ("van-7", False, 1)
    data = owner.download(f"{base}export.{kind}")
    imported(owner, copy, data, f"a.{kind}")
    assert imported(owner, base, data, f"a.{kind}")["result"]["unchanged"] == 1
    copied = only_entry(owner, copy)
    for one in (entry, copied):
        one["terms"].sort(key=lambda term: term["text"])
    assert content(copied) == content(entry)


def test_the_entry_page_shows_what_is_kept(owner, base):
    imported(owner, base, WHOLE)
    page = owner.page(f"/entries/{only_entry(owner, base)['id']}/")
    kept = "van-7|Product line|Haulage|Relu en mars.|Un camion passe.|en-GB|A big one.|Polish|ciężarówka|pending"
    assert [text for text in kept.split("|") if text not in page] == []


def test_a_program_that_knows_no_further_fields_leaves_them_alone(owner, base):
    imported(owner, base, WHOLE)
    entry = only_entry(owner, base)
    terms = [{name: term[name] for name in ("language", "text", "status")} for term in entry["terms"]]
    saved = owner.send("put", f"entries/{entry['id']}/", terms=terms, definition="New.")
    assert content(saved) == content(entry) | {"definition": "New."}


def test_varieties_are_checked(owner, base):
    def add(status, variety):
        return owner.post(f"{base}lexicon/", status, terms=[{"language": "en", "text": "tyre", "variety": variety}])

    assert [add(201, typed)["terms"][0]["variety"] for typed in ("gb", "EN_gb")] == ["en-GB", "en-GB"]
    assert "not a variety" in add(400, "fr-CA")["detail"]
    owner.post(f"{base}lexicon/", 400, terms=[{"language": "en", "text": "tyre"}], definitions={'"><': "x"})


def test_a_later_import_brings_its_changes_and_keeps_the_old_version(owner, base):
    imported(owner, base, WHOLE)
    old = only_entry(owner, base)
    later = WHOLE.replace("Carries goods.", "Carries freight.").replace("<tig><term>wagon</term></tig>", "")
    later = later.replace(
        'truck</term><termNote type="status">preferred', 'truck</term><termNote type="status">deprecated'
    )
    preview = imported(owner, base, later, "b.tbx", preview=True)
    (change,) = preview["result"]["changes"]
    assert [tuple(one[key] for key in ("about", "name", "before", "after")) for one in change["differences"]] == [
        ("truck", "status", "preferred", "deprecated"),
        ("en-GB", "term", "wagon", ""),
        ("", "definition", "Carries goods.", "Carries freight."),
    ]
    assert "Carries freight." in owner.page(f"/imports/{preview['id']}/")
    assert only_entry(owner, base) == old
    owner.job(f"imports/{preview['id']}/")
    assert only_entry(owner, base)["definition"] == "Carries freight."
    assert "Carries goods." in owner.page(f"/entries/{old['id']}/")
    first = owner.get(f"entries/{old['id']}/revisions/")["results"][-1]
    assert content(owner.post(f"entries/{old['id']}/restore/", revision=first["id"])) == content(old)
    assert imported(owner, base, later, "b.tbx")["result"]["merged"] == 1


def test_a_later_import_leaves_alone_what_was_edited_here_and_not_there(owner, base):
    imported(owner, base, WHOLE)
    entry = only_entry(owner, base)
    entry["terms"][1]["status"] = "admitted"
    entry["terms"].append({"language": "en", "text": "HGV"})
    edited = owner.send("put", f"entries/{entry['id']}/", **entry | {"definition": "Mine.", "note": "Checked."})
    imported(owner, base, WHOLE.replace("Haulage", "Freight"))
    assert content(only_entry(owner, base)) == content(edited) | {"fields": {"Product line": "Freight"}}


def test_a_new_version_of_a_table_replaces_texts_and_another_table_adds(owner, base):
    imported(owner, base, "fr,en,definition,note,forbidden\nmât,mast,Old.,Mine.,yes\n", "a.csv")
    imported(owner, base, "fr,en,definition,forbidden\nmât,mast,New.,no\n", "a.csv")
    imported(owner, base, "fr,en,definition\nmât,mast,Other.\n", "b.csv")
    entry = only_entry(owner, base)
    assert (entry["definition"], entry["note"], entry["terms"][1]["status"]) == ("New.\nOther.", "Mine.", "")


def test_entries_that_were_merged_stay_one_when_imported_again(owner, base):
    table = "id,fr,en\nk1,vélo,bike\nk2,bicyclette,bicycle\n"
    imported(owner, base, table, "a.csv")
    owner.post(f"{base}lexicon/merge/", ids=[one["id"] for one in owner.get(f"{base}lexicon/")["results"]])
    assert imported(owner, base, table, "a.csv")["result"]["unchanged"] == 2


def test_the_preview_lists_what_cannot_be_kept(owner, base):
    back = "</body><back><refObjectSec><refObject><item>Ana</item></refObject></refObjectSec></back>"
    marked = (
        WHOLE.replace("</body>", back).replace("goods", '<hi type="italics">goods</hi>').replace("wagon", "w" * 201)
    )
    assert imported(owner, base, marked, preview=True)["problems"] == [
        "The people and sources listed at the file’s end are not kept (1).",
        "Formatting inside texts is not kept, only its words (1).",
        "Line 1 has a text that is too long for a term. Only its words are kept.",
    ]


def test_control_characters_in_a_workbook_are_dropped(owner, base):
    with zipfile.ZipFile(io.BytesIO(makers.xlsx([("fr", "en", "note"), ("sel#le", "saddle", "a%b")]))) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    strings = parts["xl/sharedStrings.xml"].replace(b"l#l", b"l_x0000_l").replace(b"a%b", b"a_x000D_\nb_x0001_")
    data = zipped(parts | {"xl/sharedStrings.xml": strings})
    for route in ("dictionaries", "references"):
        assert owner.upload(f"{base}{route}/", "a.xlsx", data)["status"] == "done"
    imported(owner, base, data, "a.xlsx")
    entry = only_entry(owner, base)
    assert (entry["terms"][0]["text"], entry["note"]) == ("selle", "a\nb")


@pytest.mark.parametrize("kind", ["tbx", "csv", "xlsx"])
def test_awkward_texts_survive(owner, base, kind):
    """Cells too long for Excel or the CSV reader, their escapes, and a definition in a language without a term."""
    terms = [{"language": "fr", "text": "sel_x0000_le", "note": "𠮷" * 20_000}]
    texts = {"definition": "a b " * 35_000 + "end", "definitions": {"en": "No term yet."}, "note": "<r>x</r>"}
    entry, copy = owner.post(f"{base}lexicon/", terms=terms, **texts), owner.new_project()
    imported(owner, copy, owner.download(f"{base}export.{kind}"), f"a.{kind}")
    assert content(only_entry(owner, copy)) == content(entry) | {"identifier": f"c{entry['id']}"}


@pytest.mark.parametrize("edition", [2019, 2008])
def test_an_empty_lexicon_exports_the_one_entry_that_tbx_demands_and_it_imports_as_none(owner, base, edition):
    data = owner.download(f"{base}export.tbx", edition=edition)
    assert [term.text for term in etree.fromstring(data).iter("{*}term")] == [None]
    job = imported(owner, base, data)
    assert (job["result"]["added"], job["problems"]) == (0, [])


@pytest.fixture
def ruling(owner, base):
    rows = """fr,en,status (en)
    tuberculose,tuberculosis,preferred
    tuberculose,consumption,forbidden
    consommation,consumption,
    courriel,email,
    courriel,e-mail,deprecated"""
    imported(owner, base, rows, "a.csv")
    return Project.objects.latest("id")


def test_deprecated_targets(owner, base, ruling, django_assert_num_queries):
    (entry,) = owner.get(f"{base}lexicon/", search="tuberculose")["results"]
    found = deprecated_targets(ruling, ["Consumption", "tuberculosis", "email"], "tuberculose")
    assert found == {"Consumption": Deprecation(entry["id"], "tuberculose", "tuberculosis")}
    assert list(deprecated_targets(ruling, ["consumption", "e-mail"], "consommation")) == ["e-mail"]
    assert list(deprecated_targets(ruling, ["consumption", "email"])) == ["consumption"]
    with django_assert_num_queries(1):
        assert deprecated_targets(ruling, ["tuberculosis", "anything"]) == {}


def test_a_deprecated_term_never_reaches_a_run_as_accepted(owner, base, ruling):
    for source, target in (("tuberculose", "consumption"), ("courriel", "e-mail"), ("consommation", "consumption")):
        owner.post(f"{base}decisions/", source=source, target=target, verdict="accepted")
    assert ("consumption", "deprecated") in owner.pairs(base, search="tuberculose")[0]
    accepted = set(map(tuple, current_feedback(ruling).accepted))
    assert accepted == {("tuberculose", "tuberculosis"), ("consommation", "consumption"), ("courriel", "email")}
