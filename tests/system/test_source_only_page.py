"""In Chromium: from a project without a target language to a translation that joins one of several entries."""

from playwright.sync_api import expect

from tests.system.conftest import follow
from tests.system.test_pages import press, saved
from tests.web.test_source_only import SOURCE


def test_terms_are_approved_and_then_translated(open_page, server, owner):
    page = open_page("owner")
    page.fill("[name=name]", "Client")
    page.select_option("[name=target_language]", index=0)
    follow(page.get_by_role("button", name="Create the project"))
    page.set_input_files("[data-language=fr] input", SOURCE)
    follow(page.get_by_role("link", name="Next: start a run"))
    page.get_by_role("button", name="Start a run").click()
    follow(page.get_by_role("link", name="Review the terms"))
    terms = [term["text"] for term in owner.terms(2)[:6]]

    def statuses():
        return [term["status"] for term in owner.terms(2)[:6]]

    expect(page.locator("#term h2")).to_have_text(terms[0])
    expect(page.locator("#source-examples mark").first).to_be_visible()
    press(page, "Enter", "n")
    expect(page.locator("#term h2")).to_have_text(terms[2])
    saved(page)
    page.click("#selection-open")
    boxes = page.locator("#selection tbody input")
    boxes.nth(0).click()
    boxes.nth(2).click(modifiers=["Shift"])
    page.get_by_role("button", name="Keep the selected").click()
    expect(page.locator("#terms .kept")).to_have_count(4)
    assert statuses() == ["kept", "not_a_term", "kept", "kept", "kept", "open"]
    press(page, "u")
    expect(page.locator("#terms .kept")).to_have_count(1)

    page.goto("/projects/2/settings/")
    page.select_option("#languages select", "en")
    follow(page.get_by_role("button", name="Add the language"))
    assert page.url.endswith("/projects/2/corpus/")
    server.wait_until_idle()
    other = owner.post("projects/2/lexicon/", terms=[{"language": "fr", "text": terms[0]}], subject="Sport")["id"]
    page.goto("/projects/2/review/")
    follow(page.get_by_role("link", name="Review the translations"))
    page.locator("#terms [role=option]").first.click()
    expect(page.locator("#term h2")).to_have_text(terms[0])
    page.fill("#typed input", "hypo")
    press(page, "Enter")
    expect(page.locator("#entry-choices button")).to_have_count(2)
    press(page, "2")
    expect(page.locator("#terms .accepted")).to_have_count(1)
    saved(page)
    assert [term["text"] for term in owner.get(f"entries/{other}/")["terms"]] == [terms[0], "hypo"]
