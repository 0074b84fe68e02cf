"""The pages in Chromium, on the sample project."""

import subprocess
import tarfile
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from tests.prepared import kept
from tests.server import until
from tests.system.conftest import follow

AXE = "axe-core@4.10.3"
MARKUP = '<img src=x onerror="alert(1)">'


@pytest.fixture(scope="module")
def colleague(server, owner):
    client = server.user("colleague")
    owner.post("projects/1/members/", username="colleague", role="reviewer")
    return client


def decisions(client):
    return [(one["source"], one["target"], one["verdict"]) for one in client.get("projects/1/decisions/")["results"]]


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def saved(page):
    expect(page.locator("#saving")).to_have_text("Saved.")


def test_twenty_terms_take_twenty_keystrokes(review, server, owner):
    first_twenty = "SELECT id FROM runs_term WHERE position < 20"  # whatever the ranking, Enter must accept these
    server.sql(f"UPDATE runs_term SET confidence = 0.7 WHERE id IN ({first_twenty})")
    server.sql(f"UPDATE runs_candidate SET confidence = 0.7 WHERE rank = 1 AND term_id IN ({first_twenty})")
    terms = owner.terms(1)
    expected = [(term["text"], owner.candidates(term)[0]["text"], "accepted") for term in terms[:20]]
    page, loads = review(), []
    page.on("load", loads.append)
    press(page, *["Enter"] * 20)
    expect(page.locator("#progress-text")).to_have_text("20 of 500 decided")
    saved(page)
    assert (decisions(owner), loads) == (expected, [])
    press(page, "ArrowRight")
    expect(page.locator("#term h2")).to_have_text(terms[21]["text"])
    page.reload()
    expect(page.locator("#term h2")).to_have_text(terms[21]["text"])
    expect(page.locator("#term h2")).to_have_attribute("lang", "fr")


def test_every_key(review, owner):
    terms = owner.terms(1)[:6]
    names, first, second = (
        [term["text"] for term in terms],
        *([one["text"] for one in owner.candidates(term)] for term in terms[:2]),
    )
    page = review()
    press(page, "s", "r", "ArrowDown", "a", "w", "3", "n", "e", "l", "Enter", "u")
    expect(page.locator("#term h2")).to_have_text(names[5])
    press(page, "c")
    page.keyboard.type(MARKUP)
    press(page, "Enter")
    expect(page.locator("#comments")).to_contain_text(MARKUP)
    press(page, "t")
    page.keyboard.type("blood glu")
    expect(page.locator("#completions li").first).to_contain_text("blood glucose×")
    press(page, "ArrowDown", "Enter", "?")
    expect(page.get_by_role("dialog", name="Keys")).to_be_visible()
    expect(page.locator("#progress-text")).to_contain_text("5 of")
    saved(page)
    assert decisions(owner) == [
        (names[0], first[0], "accepted"),
        (names[0], first[1], "rejected"),
        (names[0], first[3], "accepted"),
        (names[1], second[2], "accepted"),
        (names[2], "", "not_a_term"),
        (names[3], "", "no_equivalent"),
        (names[4], "", "later"),
        (names[5], "blood glucose", "accepted"),
    ]
    press(page, "Escape", "/")
    page.keyboard.type("INSULINE")
    press(page, "Enter", "m")
    expect(page.locator("#source-examples li")).to_have_count(20)


def test_a_save_that_fails_says_so_and_is_kept_through_a_reload(review, owner):
    page = review()
    page.route("**/decisions/", lambda route: route.abort())
    page.reload()  # a page that is already open may get a request out before the route takes effect
    expect(page.locator("#candidates > li")).to_have_count(20)
    press(page, "Enter", "Enter")
    expect(page.locator("#troubles")).to_contain_text("Not saved yet: 2")
    page.reload()
    expect(page.locator("#troubles")).to_contain_text("Not saved yet: 2")
    assert decisions(owner) == []
    page.unroute("**/decisions/")
    saved(page)
    assert len(decisions(owner)) == 2
    expect(page.locator("#progress-text")).to_contain_text("2 of")


def test_a_colleagues_decision_is_not_overwritten_silently(review, owner, colleague):
    page = review("?term=insuline")
    colleague.post("projects/1/decisions/", source="insuline", target="insulin", verdict="rejected")
    press(page, "Enter")
    expect(page.locator("#troubles")).to_contain_text("colleague has decided otherwise")
    assert decisions(owner) == [("insuline", "insulin", "rejected")]
    page.get_by_role("button", name="Use mine").click()
    saved(page)
    assert decisions(owner) == [("insuline", "insulin", "accepted")]


def test_bulk_accept_and_its_one_undo(review, owner):
    page, count = review(), owner.get("projects/1/bulk-accept/")["count"]
    page.get_by_role("button", name="Accept in bulk").click()
    page.locator("#bulk tbody input").first.uncheck()
    page.get_by_role("button", name=f"Accept {count - 1}").click()
    expect(page.locator("#progress-text")).to_contain_text(f"{count - 1} of")
    press(page, "u")
    expect(page.locator("#progress-text")).to_have_text("0 of 500 decided")
    assert decisions(owner) == []


def test_updating_and_looking_up_do_not_move_the_list(review, owner):
    page = review("?status=open")
    press(page, "Enter", "Enter", "ArrowDown")
    expect(page.locator("#progress-text")).to_contain_text("2 of")
    saved(page)
    listed, shown = page.locator("#terms .grow").all_inner_texts(), page.locator("#candidates").inner_text()
    page.get_by_role("button", name="Update suggestions").click()
    expect(page.locator("#toast")).to_contain_text("Suggestions are updated", timeout=120_000)
    expect(page.get_by_role("button", name="Update suggestions")).to_be_enabled(timeout=120_000)
    # A quick one, and then a complete one.
    runs = owner.get("projects/1/runs/")["results"][:2]
    assert [(run["kind"], run["status"]) for run in runs] == [("update", "done")] * 2
    assert (page.locator("#terms .grow").all_inner_texts(), page.locator("#candidates").inner_text()) == (listed, shown)
    press(page, "/")
    page.keyboard.type("au cours du")
    page.get_by_role("button", name="Look up “au cours du”").click()
    expect(page.locator("#term h2")).to_have_text("au cours du", timeout=120_000)


def test_typing_comes_first_where_nothing_is_likely(review, owner):
    weakest = owner.terms(1, ordering="confidence")[0]["text"]
    page = review(f"?{urlencode({'term': weakest})}")
    expect(page.locator("#term")).to_contain_text("No candidate looks right")
    press(page, "Enter")
    expect(page.locator("#typed input")).to_be_focused()
    page.keyboard.type("own word\n")
    saved(page)
    assert decisions(owner) == [(weakest, "own word", "accepted")]


def test_enter_passes_over_a_deprecated_candidate(review, owner):
    terms = [{"language": "fr", "text": "insuline"}, {"language": "en", "text": "insulin", "status": "deprecated"}]
    owner.post("projects/1/lexicon/", terms=terms)
    page = review("?term=insuline")
    expect(page.locator("#candidates > li").first).to_contain_text("do not use")
    expect(page.locator("#candidates > li").first).not_to_have_attribute("aria-current", "true")


def test_fixing_a_term_by_its_spelling_and_by_its_stretch(review, owner):
    page = review("?term=index glycémique")
    heading, dialog = page.locator("#term h2"), page.get_by_role("dialog", name="Fix the term")
    press(page, "f")
    dialog.get_by_role("textbox").fill("Index Glycémique")
    press(page, "Enter")
    expect(heading).to_have_text("Index Glycémique")
    expect(dialog).to_be_hidden()
    press(page, "u")
    expect(heading).to_have_text("index glycémique")
    press(page, "f", "ArrowUp")
    expect(dialog.locator("mark")).to_have_text("index", ignore_case=True)
    press(page, "Enter")
    expect(heading).to_have_text("index")
    expect(page.locator("#candidates > li")).to_have_count(20)
    assert decisions(owner) == [("index glycémique", "", "not_a_term")]


def test_an_offered_definition_takes_one_key_and_one_undo(review, owner):
    page = review("?term=diabète de type 2")
    press(page, "Enter")
    expect(page.locator("#offers button").first).to_contain_text("Definition")
    press(page, "g")
    expect(page.locator("#offers [aria-pressed=true]")).to_have_count(1)
    press(page, "u")
    expect(page.locator("#offers [aria-pressed=true]")).to_have_count(0)
    assert len(owner.get("projects/1/lexicon/")["results"]) == 1


def test_editing_an_entry_and_importing(review, owner):
    page = review("?term=insuline")
    press(page, "Enter")
    saved(page)
    follow(page.get_by_role("link", name="Lexicon"))
    follow(page.get_by_role("link", name="insuline"))
    page.get_by_role("button", name="Pick a sentence").first.click()
    page.locator(".sentences button").first.click()
    page.get_by_label("Gender").first.select_option("feminine")
    page.get_by_role("button", name="Add a term").last.click()
    page.keyboard.type(MARKUP)
    press(page, "Enter")
    expect(page.locator("#toast")).to_have_text("Saved.")
    french, _, added = owner.get("projects/1/lexicon/")["results"][0]["terms"]
    assert ("insuline" in french["context"], french["context_source"][-4:], french["gender"], added["text"]) == (
        True,
        ".txt",
        "feminine",
        MARKUP,
    )

    follow(page.get_by_role("link", name="Back to the lexicon"))
    page.set_input_files("[name=file]", {"name": "t.csv", "mimeType": "text/csv", "buffer": b"repas;meal;dish\n"})
    follow(page.get_by_role("button", name="Preview the import"))
    page.locator("[name='columns[]']").last.select_option("2")
    follow(page.get_by_role("button", name="Read again"))
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.get_by_text("The file is imported.")).to_be_visible()
    assert [term["text"] for term in owner.get("projects/1/lexicon/", search="repas")["results"][0]["terms"]] == [
        "repas",
        "dish",
    ]


def test_forms_for_documents_members_tokens_and_evaluation(open_page, owner):
    page = open_page("owner")
    page.goto("/projects/1/corpus/")
    page.get_by_label("Select all").first.check()
    page.get_by_role("button", name="Popular").first.click()
    until(
        lambda: (
            {one["discourse"] for one in owner.get("projects/1/documents/")["results"] if one["language"] == "fr"}
            == {"popular"}
        )
    )
    page.goto("/projects/1/settings/")
    page.get_by_role("button", name="Make an invitation link").click()
    guest = open_page()
    guest.goto(page.locator(".secret input").input_value())
    expect(guest.get_by_role("heading")).to_contain_text("Join Diabetes")
    owner.upload("projects/1/references/", "r.tsv", b"insuline\tinsulin\nrepas\tmeal\n")
    page.goto("/projects/1/evaluation/")
    for method, wanted in (("combined", False), ("cognate", True), ("direct", True), ("thesaurus", True)):
        page.get_by_label(method, exact=True).set_checked(wanted)
    page.get_by_role("button", name="Score", exact=True).click()
    expect(page.get_by_role("alert")).to_contain_text("needs a thesaurus")
    expect(page.locator(".chart polyline")).to_have_count(2, timeout=120_000)


def test_markup_in_a_concordance_and_a_file_name_stays_text(open_page, owner):
    project = owner.post("projects/", name=MARKUP, source_language="fr", target_language="en")["id"]
    for code, text in (
        ("fr", f"Le rotor {MARKUP} de la turbine est très grand et fort."),
        ("en", f"The rotor {MARKUP} of the turbine is very large and strong."),
    ):
        owner.upload(f"projects/{project}/documents/", "<b onclick=x>.txt", text.encode(), language=code)
    owner.run(project, method="cognate")
    page = open_page("owner")
    page.goto(f"/projects/{project}/review/?term=rotor")
    for side in ("source", "target"):
        expect(page.locator(f"#{side}-examples")).to_contain_text(MARKUP)
        expect(page.locator(f"#{side}-examples cite")).to_have_text("<b onclick=x>.txt")
    assert page.locator("img, [onclick]").count() == 0


@pytest.fixture(scope="module")
def axe(folder):
    def fetch():
        name = subprocess.check_output(["npm", "pack", "--silent", AXE], cwd=folder, text=True).strip()
        with tarfile.open(f"{folder}/{name}") as archive:
            return archive.extractfile("package/axe.min.js").read()

    return kept(AXE, fetch).decode()


@pytest.mark.parametrize(("scheme", "locale"), [("light", "en"), ("dark", "fr")])
def test_no_page_has_a_serious_accessibility_fault_or_overflows(open_page, owner, axe, scheme, locale):
    for target, verdict in (("insulin", "accepted"), ("glucose", "rejected")):
        owner.post("projects/1/decisions/", source="insuline", target=target, verdict=verdict, expected="rejected")
    entry = owner.get("projects/1/lexicon/")["results"][0]["id"]
    job = owner.upload("projects/1/lexicon/import/", "t.csv", b"fr,en\nrepas,meal\nseul\n", preview=True)["id"]
    project = [
        "corpus/",
        "runs/",
        "terms/",
        "review/?term=insuline",
        "lexicon/",
        "lexicon/new/",
        "history/",
        "evaluation/",
        "settings/",
    ]
    paths = [
        "/",
        "/login/",
        "/account/",
        "/users/",
        "/api/v1/docs/",
        "/documents/1/",
        "/resources/1/",
        f"/entries/{entry}/",
        f"/imports/{job}/",
        "/nowhere/",
    ]
    termbase = owner.post("termbases/", name="Client")["id"]
    owner.upload(f"termbases/{termbase}/import/", "t.csv", b"en,fr,de,es,nl\nblade,pale,Blatt,pala,wiek\n")
    paths += ["/termbases/", *(f"/termbases/{termbase}/{path}" for path in ("", "new/", "settings/"))]
    paths += [owner.post("users/invitations/")["url"], *(f"/projects/1/{path}" for path in project)]
    page, faults = open_page("owner", color_scheme=scheme, locale=locale), []
    for path in paths:
        page.goto(path)
        if "review" in path:
            expect(page.locator("#target-examples li").first).to_be_visible()
        page.evaluate("document.querySelector('details')?.setAttribute('open', '')")
        page.evaluate(axe)
        found = page.evaluate("axe.run({preload: false, resultTypes: ['violations']}).then(all => all.violations)")
        faults += [
            (path, one["id"], one["nodes"][0]["html"][:120])
            for one in found
            if one["impact"] in ("serious", "critical")
        ]
        faults += [(path, "wider than the window")] * page.evaluate("document.documentElement.scrollWidth > innerWidth")
    assert faults == []
    assert page.get_by_role("heading", level=1).inner_text() == {"en": "Settings", "fr": "Réglages"}[locale]


def test_the_entry_page_drops_no_typing(open_page, owner):
    terms = [{"language": "fr", "text": "poulain"}, *({"language": "en", "text": text} for text in ("foal", "colt"))]
    entry = owner.post("projects/1/lexicon/", terms=terms)
    page, route = open_page("owner"), f"entries/{entry['id']}/"
    page.goto(f"/{route}")
    english = page.locator("[data-side=en]")
    english.get_by_role("button", name="Add a term").click()
    english.locator("[name=note]").last.fill("Ask the vet.")
    page.get_by_role("button", name="Save the entry").click()
    expect(page.get_by_role("alert")).to_contain_text("A term is empty")
    expect(english.locator("[name=text]").last).to_be_focused()
    page.keyboard.type("yearling")
    page.get_by_role("checkbox", name="colt").check()
    page.get_by_role("button", name="Move the selected terms").click()
    expect(page.get_by_role("alert")).to_contain_text("Save the entry first")
    assert owner.get(route) == entry
    follow(page.get_by_role("button", name="Save the entry"))
    saved = owner.get(route)
    assert (saved["terms"][3]["text"], saved["terms"][3]["note"]) == ("yearling", "Ask the vet.")
    assert owner.call("PUT", route, json=saved | {"note": "A colleague's."}).ok
    page.get_by_role("button", name="Delete the entry").click()
    expect(page.get_by_role("alert")).to_contain_text("Someone changed this entry")


def test_the_conflicts_of_an_edited_export_are_chosen(open_page, owner):
    project = owner.post("projects/", name="Horses", source_language="fr", target_language="en")["id"]
    base = f"projects/{project}/"
    owner.upload(f"{base}lexicon/import/", "a.csv", b"fr,en,note\npoulain,fola,Old.\njument,mare,Old.\n")
    exported = owner.call("GET", f"{base}export.csv").content.replace(b"fola", b"foal").replace(b"Old.", b"Theirs.")

    def save_note(entry, note):
        assert owner.call("PUT", f"entries/{entry['id']}/", json={"terms": entry["terms"], "note": note}).ok

    mare, foal = owner.get(f"{base}lexicon/")["results"]
    save_note(mare, "Mine.")
    page = open_page("owner")
    page.goto(f"/{base}lexicon/")
    page.set_input_files("[type=file]", {"name": "b.csv", "mimeType": "text/csv", "buffer": exported})
    follow(page.get_by_role("button", name="Preview the import"))
    save_note(foal, "Mine too.")
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.locator("#toast")).to_contain_text("The lexicon has changed since this preview")
    follow(page.get_by_role("button", name="Preview again"))
    page.get_by_role("checkbox", name="Take the file’s").check()
    page.get_by_role("checkbox", name="poulain").uncheck()
    follow(page.get_by_role("button", name="Import", exact=True))
    found = [(one["terms"][1]["text"], one["note"]) for one in owner.get(f"{base}lexicon/")["results"]]
    assert found == [("mare", "Theirs."), ("foal", "Mine too.")]


def test_a_stale_users_page_shows_what_changed(open_page, server, owner):
    server.user("leaver")
    (leaver,) = [one for one in owner.get("users/")["results"] if one["username"] == "leaver"]
    page = open_page("owner")
    page.goto("/users/")
    row = page.get_by_role("row").filter(has_text="leaver")
    assert owner.call("PATCH", f"users/{leaver['id']}/", json={"is_active": False}).ok
    row.get_by_label("Administrator").click()
    expect(page.locator("#toast")).to_contain_text("Someone changed this")
    expect(row.get_by_label("May log in")).not_to_be_checked()
    row.get_by_label("May log in").click()
    expect(page.locator("#toast")).to_have_text("Saved.")
    assert leaver in owner.get("users/")["results"]
