"""Forms act once, say why they did not act, and keep what the user has chosen."""

import pytest
from playwright.sync_api import expect

from tests.system.conftest import follow

PO = b"""msgid ""
msgstr "Language: fr\\n"

msgid "The captain inspects the hull."
msgstr "Le capitaine inspecte la coque."
"""


@pytest.fixture
def page(open_page, owner):
    return open_page("owner")


@pytest.fixture
def project(owner):
    return owner.post("projects/", name="Boats", source_language="fr", target_language="en")["id"]


def text_file(name, text):
    return {"name": name, "mimeType": "text/plain", "buffer": text.encode()}


def double_click(button, between):
    """With the second click only after `between`, as when the server is quicker than the hand."""
    mouse = button.page.mouse
    button.click()
    between()
    mouse.down(click_count=2)
    mouse.up(click_count=2)


def posts_of(page):
    sent = []
    page.on("request", lambda request: request.method == "POST" and sent.append(request.url))
    return sent


def test_a_double_click_starts_one_run(page, owner):
    page.goto("/projects/1/runs/")
    sent = posts_of(page)
    form = page.locator("form.card")
    double_click(
        page.get_by_role("button", name="Start a run"), lambda: expect(form).to_have_attribute("aria-busy", "false")
    )
    page.reload()
    assert len(sent) == 1
    owner.post(f"runs/{owner.get('projects/1/runs/')['results'][0]['id']}/cancel/")


def test_a_double_click_does_not_undo_unpair(page, owner, project):
    owner.upload(f"projects/{project}/documents/", "a.po", PO, language="fr")
    page.goto(f"/projects/{project}/corpus/")
    sent = posts_of(page)
    button = page.locator("[name=correction]")
    double_click(button, lambda: expect(button).to_have_text("Undo"))
    page.reload()
    assert len(sent) == 1
    expect(page.get_by_text("Unpaired by an owner")).to_be_visible()


def test_an_entry_is_saved_once(page, owner, project):
    page.goto(f"/projects/{project}/lexicon/new/")
    page.locator("[data-side] input").first.fill("coque")
    with page.expect_navigation():
        page.locator("form:has([data-side])").evaluate("form => { form.requestSubmit(); form.requestSubmit(); }")
    assert owner.get(f"projects/{project}/lexicon/")["count"] == 1


def test_an_upload_keeps_the_ticks_counts_what_it_refused_and_brings_the_pager(page, owner, server, project):
    owner.upload(f"projects/{project}/documents/", "a.txt", b"Le navire est au port.", language="fr")
    server.sql(
        "INSERT INTO corpora_document (project_id, name, language, seems, discourse, file, digest, chunks, words, "
        "warnings, file_id, segments, sentence_pairs, created) SELECT project_id, 'z' || n, language, '', '', file, "
        "n, chunks, words, warnings, '', '', 0, created FROM corpora_document, generate_series(1, 199) n "
        "WHERE project_id = %s",
        project,
    )
    page.goto(f"/projects/{project}/corpus/")
    page.get_by_label("a.txt").check()
    page.locator("input[type=file]").first.set_input_files(
        [text_file("b.txt", "La coque du bateau est en bois."), text_file("empty.txt", "")]
    )
    expect(page.get_by_text("Files read: 1 of 2 · Refused: 1")).to_be_visible()
    expect(page.get_by_label("b.txt")).not_to_be_checked()
    expect(page.get_by_label("a.txt")).to_be_checked()
    expect(page.get_by_role("button", name="Popular")).to_be_enabled()
    follow(page.get_by_role("link", name="Next →"))
    expect(page.get_by_text("Page 2 of 2")).to_be_visible()


def test_a_form_says_why_it_cannot_be_sent(page, owner):
    page.goto("/projects/1/evaluation/")
    page.get_by_label("combined", exact=True).uncheck()
    page.get_by_role("button", name="Score", exact=True).click()
    expect(page.get_by_role("alert")).to_have_text("Tick at least one method to score.")

    page.goto("/projects/1/runs/")
    parameters, count = page.get_by_text("Parameters"), page.locator("[name=term_count]")
    parameters.click()
    count.fill("-5")
    parameters.click()
    page.get_by_role("button", name="Start a run").click()
    expect(count).to_be_focused()

    # A bad value that the chosen method does not use is in nobody's way.
    count.fill("20")
    page.select_option("[name=method]", "metasearch")
    page.locator("[name=list_size]").fill("-5")
    page.select_option("[name=method]", "cognate")
    with page.expect_response("**/api/v1/projects/1/runs/") as started:
        page.get_by_role("button", name="Start a run").click()
    assert started.value.status == 201
    owner.post(f"runs/{started.value.json()['id']}/cancel/")


def test_a_termbase_is_made_filled_edited_and_given_to_a_project(open_page, owner):
    page = open_page("owner")
    page.goto("/termbases/")
    page.get_by_label("Name").fill("Client")
    follow(page.get_by_role("button", name="Create the termbase"))
    address = page.url

    follow(page.get_by_role("link", name="New entry"))
    for name in ("English", "Korean"):
        page.get_by_label("Another language").select_option(label=name)
        follow(page.get_by_role("button", name="Add", exact=True))
    page.fill("[data-side=en] [name=text]", "blade")
    page.fill("[data-side=ko] [name=text]", "날개")
    follow(page.get_by_role("button", name="Save the entry"))
    follow(page.get_by_role("link", name="Back to the entries"))

    table = {"name": "a.csv", "mimeType": "text/csv", "buffer": b"en,de\nblade,Blatt\ntower,Turm\n"}
    page.set_input_files("[name=file]", table)
    follow(page.get_by_role("button", name="Preview the import"))
    follow(page.get_by_role("button", name="Import", exact=True))
    page.goto(address)
    page.get_by_label("Select all on this page").check()
    page.select_option("[name=field]", "status")
    page.get_by_label("Of the terms in").select_option("de")
    page.select_option("[name=value]:visible", "admitted")
    page.get_by_role("button", name="Apply").click()
    expect(page.locator("#listed a.admitted")).to_have_text(["Blatt", "Turm"])
    page.get_by_label("Gaps").select_option(label="Missing in Korean")
    follow(page.get_by_role("button", name="Filter"))
    expect(page.locator("#listed tbody a")).to_have_text(["tower", "Turm"])

    page.goto("/")
    page.get_by_label("Name").fill("Second job")
    page.select_option("[name=termbase]", label="Client")
    follow(page.get_by_role("button", name="Create the project"))
    follow(page.get_by_role("link", name="Lexicon"))
    follow(page.get_by_role("link", name="blade"))
    expect(page.locator(".project-name")).to_have_text("Second job")
