"""Importing while others work: edited exports, stale previews, and imports that are cut short."""

import csv
import io
from unicodedata import normalize

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import OperationalError
from python_calamine import CalamineWorkbook

from bilexweb.jobs import worker
from bilexweb.lexicon import api
from bilexweb.lexicon.importing import job as importing
from bilexweb.lexicon.models import ImportBatch
from tests.formats import makers
from tests.web.conftest import work
from tests.web.test_entries import add

COUNTS = ("added", "merged", "unchanged", "skipped")


class Export:
    """A CSV or XLSX export, as rows that can be edited."""

    def __init__(self, caller, base, kind="csv", **filters):
        self.caller, self.base, self.kind = caller, base, kind
        data = caller.download(f"{base}export.{kind}", **filters)
        if kind == "csv":
            header, *rows = csv.reader(io.StringIO(data.decode("utf-8-sig"), newline=""))
        else:
            header, *rows = CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_index(0).to_python()
        self.header, self.rows = header, [dict(zip(header, row, strict=True)) for row in rows]

    def row(self, english):
        return next(row for row in self.rows if row["en"] == english)

    def upload(self, **options):
        table = [self.header, *([row.get(heading, "") for heading in self.header] for row in self.rows)]
        text = io.StringIO()
        csv.writer(text).writerows(table)
        data = text.getvalue() if self.kind == "csv" else makers.xlsx(table)
        return self.caller.upload(f"{self.base}lexicon/import/", f"edited.{self.kind}", data, **options)


def counts(job):
    assert job["status"] == "done", job
    return {name: job["result"][name] for name in COUNTS if job["result"][name]}


def entries(caller, base):
    return caller.get(f"{base}lexicon/")["results"]


def now(caller, entry):
    return caller.get(f"entries/{entry['id']}/")


def texts(entry):
    return [term["text"] for term in entry["terms"]]


def change(caller, entry, english=None, **values):
    """Saves new values for the entry, or for one of its terms. A term whose text is None is removed."""
    entry = now(caller, entry)
    next((term for term in entry["terms"] if term["text"] == english), entry).update(values)
    entry["terms"] = [term for term in entry["terms"] if term["text"]]
    return caller.send("put", f"entries/{entry['id']}/", **entry)


@pytest.fixture
def foal(owner, empty):
    terms = ("fr", "poulain", "preferred"), ("en", "fola", "preferred"), ("en", "colt", "admitted")
    return add(owner, empty, *terms, definition="A young horse.", note="To check.")


@pytest.fixture
def mare(owner, empty):
    return add(owner, empty, ("fr", "jument", "preferred"), ("en", "mare", "preferred"))


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_untouched_rows_change_nothing(owner, empty, foal, mare, kind):
    export = Export(owner, empty, kind)
    change(owner, foal, "colt", text=None)
    deprecated = change(owner, foal, "fola", status="deprecated")
    export.row("mare")["note"] = "Over three years."
    assert counts(export.upload()) == {"merged": 1, "unchanged": 1}
    assert (now(owner, foal), now(owner, mare)["note"]) == (deprecated, "Over three years.")


def test_an_untouched_entry_of_a_tbx_export_changes_nothing(owner, empty, foal, mare):
    data = owner.download(f"{empty}export.tbx")
    deprecated = change(owner, foal, "fola", status="deprecated")
    job = owner.upload(f"{empty}lexicon/import/", "a.tbx", data.replace(b">mare<", b">filly<"))
    assert (counts(job), now(owner, foal)) == ({"merged": 1, "unchanged": 1}, deprecated)


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_a_corrected_typo_an_emptied_cell_and_a_removed_row_take_effect(owner, empty, foal, kind):
    export = Export(owner, empty, kind)
    change(owner, foal, "fola", note="Up to a year.")
    export.row("fola").update(en="foal", note="")
    export.rows.remove(export.row("colt"))
    assert export.upload()["result"]["conflicts"] == []
    entry = now(owner, foal)
    assert (texts(entry), entry["note"], entry["terms"][1]["note"]) == (["poulain", "foal"], "", "Up to a year.")


def test_a_cell_that_rows_repeat_may_be_edited_in_one(owner, empty, foal):
    export = Export(owner, empty)
    export.row("colt").update({"definition": "A horse of under a year.", "note": "", "status (fr)": "admitted"})
    export.upload()
    entry = now(owner, foal)
    assert (entry["definition"], entry["note"]) == ("A horse of under a year.", "")
    assert entry["terms"][0]["status"] == "admitted"


def test_an_emptied_term_takes_its_cells_with_it(owner, empty, foal):
    export = Export(owner, empty)
    export.row("colt")["en"] = ""
    export.upload()
    assert now(owner, foal) == foal | {"terms": foal["terms"][:2], "version": 2}


def test_removed_columns_and_the_blanks_of_added_rows_say_nothing(owner, empty, foal, mare):
    export = Export(owner, empty)
    export.header = [heading for heading in export.header if heading not in ("definition", "status (en)")]
    export.rows += [{"fr": "poulain", "en": "yearling", "entry": f"c{foal['id']}"}, {"fr": "jument", "en": "mare"}]
    export.rows += [{"fr": "étalon", "en": "stallion"}]
    assert counts(export.upload()) == {"added": 1, "merged": 1, "unchanged": 2}
    entry = now(owner, foal)
    assert entry["terms"].pop()["text"] == "yearling"
    assert (entry, now(owner, mare)) == (foal | {"version": 2}, mare)


def test_capitalised_headings_and_decomposed_accents_are_no_edits(owner, empty, foal):
    change(owner, foal, definition="Un équidé.")
    header, _, rows = owner.download(f"{empty}export.csv").decode().partition("\n")
    saved = change(owner, foal, definition="Un jeune équidé.", note="")
    job = owner.upload(f"{empty}lexicon/import/", "a.csv", f"{header.upper()}\n{normalize('NFD', rows)}")
    assert (counts(job), now(owner, foal)) == ({"unchanged": 1}, saved)


def test_the_export_of_an_empty_lexicon_imports_nothing(owner, empty):
    assert "no rows below it" in Export(owner, empty).upload()["detail"]


def test_a_row_whose_cells_have_slipped_is_refused(owner, empty, foal):
    data = owner.download(f"{empty}export.csv").replace(b"A young horse.", b"A young horse, or pony.", 1)
    job = owner.upload(f"{empty}lexicon/import/", "a.csv", data)
    assert job["detail"].startswith("a.csv: The cells of line 2 are not under their headings.")


def test_true_conflicts_wait_for_a_choice(owner, empty, foal, mare):
    export = Export(owner, empty)
    change(owner, foal, definition="Mine.", note="Checked.")
    change(owner, foal, "colt", note="Male only.")
    change(owner, mare, "mare", text=None)
    export.row("fola").update({"definition": "Theirs.", "note": "Checked.", "subject field": "zoology"})
    export.rows.remove(export.row("colt"))
    export.row("mare")["note (en)"] = "Female."
    preview = export.upload(preview=True)
    conflicts = preview["result"]["conflicts"]
    assert [(one["name"], one["before"], one["after"]) for one in conflicts] == [
        ("term", "", "mare · Female."),
        ("term", "colt · Male only.", ""),
        ("definition", "Mine.", "Theirs."),
    ]
    assert owner.page(f"/imports/{preview['id']}/").count('name="take[]"') == 3
    route, version = f"imports/{preview['id']}/", preview["result"]["version"]
    job = owner.job(route, version=version, take=[conflicts[0]["id"], conflicts[1]["id"]])
    assert (counts(job), job["problems"]) == ({"merged": 2}, ["Conflicts in which the lexicon’s value was kept: 1."])
    entry = now(owner, foal)
    assert (texts(entry), entry["definition"], entry["subject"]) == (["poulain", "fola"], "Mine.", "zoology")
    assert now(owner, mare)["terms"][1] == mare["terms"][1] | {"note": "Female."}
    (left,) = owner.job(route, preview=True)["result"]["conflicts"]
    owner.job(route, take=[left["id"]])
    assert now(owner, foal)["definition"] == "Theirs."


def test_an_export_brings_back_nothing_that_was_deleted_unless_asked(owner, empty, foal, mare):
    batch = owner.post(f"{empty}decisions/", source="âne", target="donkey", verdict="accepted")["batch"]
    export = Export(owner, empty)
    owner.post(f"{empty}undo/", batch=batch)
    for entry in (foal, mare):
        owner.send("delete", f"entries/{entry['id']}/")
    export.row("mare")["note"] = "Keep this one."
    preview = export.upload(preview=True)
    assert counts(owner.job(f"imports/{preview['id']}/")) == {"skipped": 2}
    assert entries(owner, empty) == []
    owner.job(f"imports/{preview['id']}/", take=[one["id"] for one in preview["result"]["conflicts"]])
    assert [(one["id"], one["note"]) for one in entries(owner, empty)] == [(mare["id"], "Keep this one.")]


@pytest.mark.parametrize("kind", ["tbx", "csv", "xlsx"])
def test_a_deleted_entry_is_exported_as_such(owner, empty, foal, kind):
    owner.send("delete", f"entries/{foal['id']}/")
    data = owner.download(f"{empty}export.{kind}", flag="deleted")
    job = owner.upload(f"{owner.new_project()}lexicon/import/", f"a.{kind}", data)
    assert counts(job) == {"skipped": 1}
    assert "deleted in Bilex" in job["problems"][0]
    assert owner.download(f"{empty}export.tsv", flag="deleted") == b""


def test_the_own_glossary_keeps_homographs_apart(owner, empty):
    for english in ("lawyer", "avocado"):
        add(owner, empty, ("fr", "avocat"), ("en", english))
    before, glossary = entries(owner, empty), owner.download(f"{empty}export.tsv")
    assert counts(owner.upload(f"{empty}lexicon/import/", "a.tsv", glossary)) == {"unchanged": 2}
    assert entries(owner, empty) == before
    owner.upload(f"{empty}lexicon/import/", "a.tsv", glossary + b"avocat\tbarrister\n")
    assert list(map(texts, entries(owner, empty))) == [["avocat", "lawyer", "barrister"], ["avocat", "avocado"]]


@pytest.mark.parametrize("source", ["csv", "xlsx", "tbx", "another tool"])
def test_an_import_that_changes_nothing_keeps_the_marks_and_the_undo_of_filling(owner, base, source):
    bare = add(owner, base, ("fr", "insuline"), ("en", "insulin"))
    filling = owner.job(f"{base}lexicon/fill/")
    filled = now(owner, bare)
    assert "gender" in filled["terms"][0]["filled"]
    table = "fr,en,gender (fr)\ninsuline,insulin,f\n"
    data = table if source == "another tool" else owner.download(f"{base}export.{source}")
    assert counts(owner.upload(f"{base}lexicon/import/", f"a.{source}", data)) == {"unchanged": 1}
    assert now(owner, bare)["terms"] == filled["terms"]
    owner.job(f"{base}lexicon/fill/", undo=filling["id"])
    assert now(owner, bare)["terms"] == bare["terms"]


def test_an_acceptance_can_be_undone_after_its_export_came_back(owner, empty):
    batch = owner.post(f"{empty}decisions/", source="âne", target="donkey", verdict="accepted")["batch"]
    Export(owner, empty).upload()
    owner.post(f"{empty}undo/", batch=batch)
    assert entries(owner, empty) == []


def glossary(size, heading="", cell=""):
    return f"fr,en{heading}\n" + "".join(f"terme {number},term {number}{cell}\n" for number in range(size))


def test_an_id_that_all_rows_share_makes_no_single_entry(owner, empty):
    job = owner.upload(f"{empty}lexicon/import/", "a.csv", glossary(30, ",id", ",7") + "vélo,bike,8\nvélo,cycle,8\n")
    assert counts(job) == {"added": 31}
    assert job["problems"] == ["The id “7” has too many terms for one entry, so its rows were kept apart."]
    assert entries(owner, empty)[0]["fields"] == {"id": "7"}


def test_the_rows_of_a_huge_entry_grow_with_its_terms_and_not_their_pairs(owner, empty):
    huge = add(owner, empty, *((code, f"{code} {number}") for code in ("fr", "en") for number in range(50)))
    export, copy = Export(owner, empty), owner.new_project()
    assert len(export.rows) == owner.download(f"{empty}export.tsv").count(b"\n") == 99
    export.base = copy
    export.upload()
    assert entries(owner, copy)[0]["terms"] == huge["terms"]


def test_a_workbook_that_cannot_hold_every_field_is_refused(owner, empty):
    add(owner, empty, ("fr", "large"), fields={f"field {number}": "x" for number in range(16_384)})
    assert "Export them as TBX or CSV" in owner.get(f"{empty}export.xlsx", 400)["detail"]
    assert b"field 16383" in owner.download(f"{empty}export.csv")


def test_an_import_does_only_what_its_preview_showed(owner, empty, foal, mare, monkeypatch):
    table = "fr,en,status (en)\njument,mare,preferred\nâne,donkey,\n"
    preview = owner.upload(f"{empty}lexicon/import/", "a.csv", table, preview=True)
    route, version = f"imports/{preview['id']}/", preview["result"]["version"]
    assert f'name="version" value="{version}"' in owner.page(f"/{route}")
    change(owner, mare, "mare", status="deprecated")
    before = entries(owner, empty)
    with monkeypatch.context() as patch:  # the worker answers while the request waits
        enqueue = api.enqueue
        patch.setattr(api, "enqueue", lambda *given: ((job := enqueue(*given)), work(), job.refresh_from_db())[0])
        assert "Preview the file again" in owner.post(route, 409, version=version)["detail"]
    assert entries(owner, empty) == before
    again = owner.job(route, preview=True)
    change(owner, foal, note="The file does not speak of this entry.")
    assert counts(owner.job(route, version=again["result"]["version"])) == {"added": 1, "merged": 1}


@pytest.fixture
def between_batches(monkeypatch):
    """Makes each batch two entries, and has a function called once, after the first batch."""
    monkeypatch.setattr(importing, "ENTRIES_PER_LOCK", 2)
    take_batch, interruptions, calls = importing._take_batch, [], []

    def interrupted(*given):
        calls.append(given)
        if len(calls) == 2:
            interruptions.pop()()
        return take_batch(*given)

    monkeypatch.setattr(importing, "_take_batch", interrupted)
    return interruptions.append


def start(caller, base, table):
    return caller.post(f"{base}lexicon/import/", 202, file=SimpleUploadedFile("a.csv", table.encode()))["id"]


def raising(error):
    def interrupt():
        raise error

    return interrupt


def test_what_a_colleague_does_during_an_import_stays(owner, empty, foal, mare, between_batches):
    def colleague():
        change(owner, mare, "mare", status="deprecated")
        change(owner, foal, "colt", note="Beside the point.")
        owner.post(f"{empty}decisions/", source="âne", target="donkey", verdict="accepted")

    between_batches(colleague)
    table = glossary(2, ",status (en)") + "jument,mare,admitted\npoulain,fola,deprecated\nâne,donkey,\n"
    job = owner.upload(f"{empty}lexicon/import/", "a.csv", table)
    assert counts(job) == {"added": 2, "merged": 1, "skipped": 2}
    assert sorted(problem[:6] for problem in job["problems"]) == ["Line 4", "Line 6"]
    assert (now(owner, mare)["terms"][1]["status"], len(entries(owner, empty))) == ("deprecated", 5)
    terms = now(owner, foal)["terms"]
    assert (terms[1]["status"], terms[2]["note"]) == ("deprecated", "Beside the point.")


def test_another_worker_finishes_an_import_and_a_second_import_waits(owner, empty, between_batches):
    between_batches(raising(OperationalError()))
    first, second = (start(owner, empty, glossary(5)) for _ in range(2))
    with pytest.raises(OperationalError):
        worker.attempt(first)
    worker.attempt(second)
    assert (len(entries(owner, empty)), owner.get(f"jobs/{second}/")["status"]) == (2, "pending")
    assert "Entries left to import: 3" in owner.page(f"/imports/{first}/")
    work()
    assert [counts(owner.get(f"jobs/{job}/")) for job in (first, second)] == [{"added": 5}, {"unchanged": 5}]
    assert [entry["version"] for entry in entries(owner, empty)] == [1] * 5
    assert not ImportBatch.objects.exists()


def test_an_import_that_fails_halfway_says_so_and_can_be_repeated(owner, empty, between_batches):
    between_batches(raising(MemoryError()))
    job = owner.upload(f"{empty}lexicon/import/", "a.csv", glossary(5))
    assert job["detail"] == "a.csv: Only a part of it was imported. Import it again to bring in the rest."
    assert (job["problems"], job["result"]["waiting"]) == (["a.csv: The worker ran out of memory."], 3)
    assert counts(owner.upload(f"{empty}lexicon/import/", "a.csv", glossary(5))) == {"added": 3, "unchanged": 2}
