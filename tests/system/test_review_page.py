"""The review page in Chromium: folding, colleagues, and keys and clicks that do what they seem to."""

from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from tests.server import until
from tests.system.conftest import follow
from tests.system.test_pages import decisions, press, saved

SELECTED = "#candidates > [aria-current] .text"


@pytest.fixture(scope="module")
def colleague(server, owner):
    return server.user("reviewer")


@pytest.fixture(scope="module", autouse=True)
def terms(server, owner):
    """The texts of the first terms. Whatever the ranking, every list now has three plausible candidates."""
    server.sql(
        "UPDATE runs_candidate SET confidence = CASE rank WHEN 1 THEN 0.6 WHEN 2 THEN 0.5 WHEN 3 THEN 0.5 ELSE 0 END"
    )
    server.sql("UPDATE runs_term SET confidence = 0.6")
    return [term["text"] for term in owner.terms(1)[:4]]


def candidates(client, text):
    return [one["text"] for one in client.candidates(client.terms(1, spelling=text)[0])]


def at(text):
    return f"?{urlencode({'term': text})}"


def is_on(page, text):
    expect(page.locator("#term h2")).to_have_text(text)


def decide(client, source, target, verdict):
    client.post("projects/1/decisions/", source=source, target=target, verdict=verdict)


def test_unlikely_candidates_are_folded_unless_decided(review, owner, terms):
    texts = candidates(owner, terms[0])
    decide(owner, terms[0], texts[10], "rejected")
    page = review()
    shown = page.locator("#candidates > li:visible .text")
    expect(shown).to_have_text([*texts[:3], texts[10]])
    expect(page.locator("#unlikely")).to_contain_text("16 unlikely candidates")
    press(page, "ArrowDown", "ArrowDown", "ArrowDown")
    expect(shown).to_have_count(20)
    press(page, "w")
    expect(shown).to_have_count(4)
    press(page, "7")
    expect(page.locator(SELECTED)).to_have_text(texts[6])
    assert len(decisions(owner)) == 1


def test_a_term_with_no_plausible_candidate_says_so(review, server, owner):
    last = owner.terms(1)[-1]
    server.sql("UPDATE runs_candidate SET confidence = 0 WHERE term_id = %s", last["id"])
    server.sql("UPDATE runs_term SET confidence = 0 WHERE id = %s", last["id"])
    page = review(at(last["text"]))
    expect(page.locator("#term")).to_contain_text("No candidate looks right")
    expect(page.locator("#candidates > li:visible")).to_have_count(0)


def test_one_key_brings_the_variants_under_their_base_and_back(review, owner):
    rows = owner.terms(1)
    far = next(
        row
        for place, row in reversed(list(enumerate(rows)))
        if row["variant_of"] in [other["text"] for other in rows[: max(place - 30, 0)]]
    )
    page = review(at(far["variant_of"]))
    names = page.locator("#terms .grow")
    before = names.all_inner_texts()
    press(page, "x")
    expect(page.locator("#term [aria-expanded=true]")).to_be_visible()
    page.locator("#terms .variant").get_by_text(far["text"], exact=True).click()
    is_on(page, far["text"])
    expect(page.locator("#count")).to_have_text(f"Terms: {len(rows)}")
    press(page, "x")
    is_on(page, far["variant_of"])
    assert far["text"] not in before + names.all_inner_texts()


def test_spellings_are_compared_by_the_server(review, server, owner):
    """To the server, "œ" is "oe" and "ß" is "ss"."""
    row = owner.terms(1)[5]
    server.sql(
        "UPDATE runs_candidate SET text = 'Maß œuvre', spellings = '{massoeuvre}' WHERE term_id = %s AND rank = 2",
        row["id"],
    )
    page = review(at(row["text"]))
    press(page, "t")
    page.keyboard.type("mass oeuvre\n")
    press(page, "ArrowLeft")
    expect(page.locator("#candidates > .accepted .text")).to_have_text("Maß œuvre")
    expect(page.locator("#term .row")).to_have_count(0)
    server.sql(
        "UPDATE runs_term SET spellings = spellings || '{coeur}', search = search || ' | coeur' WHERE id = %s",
        row["id"],
    )
    expect(review("?search=cœur").locator("#look-up")).to_be_hidden()


def test_a_decided_term_opens_on_its_decision_and_enter_changes_nothing(review, owner, terms):
    second = candidates(owner, terms[1])[1]
    decide(owner, terms[1], second, "accepted")
    decide(owner, terms[2], "typed by hand", "accepted")
    page = review()
    press(page, "n")
    is_on(page, terms[3])
    press(page, "ArrowLeft", "Enter", "ArrowLeft", "ArrowLeft")
    expect(page.locator(SELECTED)).to_have_text(second)
    press(page, "Enter", "u")
    expect(page.locator("#toast")).to_contain_text(f"That changed nothing on “{terms[1]}”")
    saved(page)
    assert decisions(owner)[2:] == [(terms[0], "", "not_a_term")]


def test_not_a_term_and_its_undo_on_ones_own_accepted_term(review, owner, terms):
    page = review()
    press(page, "Enter", "ArrowLeft", "n")
    until(lambda: decisions(owner) == [(terms[0], "", "not_a_term")])
    assert owner.get("projects/1/lexicon/")["count"] == 0
    press(page, "u")
    expect(page.locator("#candidates > .accepted")).to_have_count(1)
    until(lambda: owner.get("projects/1/lexicon/")["count"] == 1)


def test_keeping_theirs_and_then_undoing_leaves_their_decision_shown(review, owner, colleague, terms):
    page = review()
    decide(colleague, terms[0], "theirs", "accepted")
    press(page, "n")
    page.get_by_role("button", name="Keep theirs").click()
    press(page, "u")
    is_on(page, terms[0])
    expect(page.locator("#term .row")).to_contain_text(["theirsAccepted"])
    expect(page.locator("#progress-text")).to_contain_text("1 of")
    assert decisions(owner) == [(terms[0], "theirs", "accepted")]


@pytest.mark.parametrize(("choice", "kept"), [("Keep both", ["theirs"]), ("Use mine", [])])
def test_two_translations_at_once_ask_which_stands(review, owner, colleague, terms, choice, kept):
    page = review()
    decide(colleague, terms[0], "theirs", "accepted")
    press(page, "Enter")
    page.get_by_role("button", name=choice).click()
    saved(page)
    assert [target for _, target, _ in decisions(owner)] == [*kept, candidates(owner, terms[0])[0]]


def test_a_colleague_and_their_work_appear_without_a_key(review, open_page, colleague, terms):
    page, theirs = review(), open_page("reviewer")
    press(page, "ArrowDown")
    selected = candidates(colleague, terms[0])[1]
    theirs.goto("/projects/1/review/")
    expect(page.locator("#colleagues")).to_have_text("Also on this term: reviewer")
    is_on(theirs, terms[0])
    press(theirs, "c")
    theirs.keyboard.type("Doubtful\n")
    press(theirs, "n", "e")
    expect(page.locator("#comments")).to_contain_text("Doubtful")
    expect(page.locator("#term")).to_contain_text("Not a term")
    expect(page.locator("#progress-text")).to_contain_text("2 of")
    expect(page.locator("#terms [role=option]").nth(2).get_by_title("reviewer")).to_be_visible()
    expect(page.locator(SELECTED)).to_have_text(selected)
    press(page, "Enter")
    expect(page.locator("#troubles")).to_contain_text("reviewer has decided otherwise")


def test_half_typed_texts_stay_with_their_term(review, terms):
    page = review()
    for key in "ct":
        press(page, key)
        page.keyboard.type("half")
        press(page, "Escape")
    for key, text, draft in (("ArrowRight", terms[1], ""), ("ArrowLeft", terms[0], "half")):
        press(page, key)
        is_on(page, text)
        for field in ("#comment input", "#typed input"):
            expect(page.locator(field)).to_have_value(draft)


def test_double_clicks_and_double_submits_act_once(review, server, owner, terms):
    page = review()
    page.locator("#comment input").fill("Once")
    page.evaluate("[1, 2].forEach(() => document.getElementById('comment').requestSubmit())")
    page.locator("[data-action=not_a_term]").dblclick()
    press(page, "l")
    is_on(page, terms[2])
    saved(page)
    assert decisions(owner) == [(terms[0], "", "not_a_term"), (terms[1], "", "later")]
    assert server.sql("SELECT text FROM review_comment") == [("Once",)]


def test_the_open_term_comes_back_after_a_network_cut(review, owner):
    page, far = review(), owner.terms(1)[12]["text"]
    page.context.set_offline(True)
    page.locator("#terms [role=option]").nth(12).click()
    expect(page.locator("#term")).to_contain_text("cannot be reached")
    page.context.set_offline(False)
    is_on(page, far)


def test_bulk_accept_follows_the_filter_and_keeps_what_was_unticked(review, owner):
    page = review("?search=insuline")
    pairs = owner.get("projects/1/bulk-accept/", confidence=0.5, search="insuline")["results"]
    page.get_by_role("button", name="Accept in bulk").click()
    least, boxes = page.locator("[name=least]"), page.locator("#bulk tbody input")
    least.fill("50")
    expect(boxes).to_have_count(len(pairs))
    boxes.first.uncheck()
    least.fill("100")
    expect(boxes).to_have_count(0)
    least.fill("40")
    page.get_by_role("button", name=f"Accept {len(pairs) - 1}").dblclick()
    expect(page.locator("#toast")).to_contain_text(f"Accepted: {len(pairs) - 1}.")
    assert sorted(decisions(owner)) == sorted((one["source"], one["target"], "accepted") for one in pairs[1:])


def test_undo_takes_out_the_term_that_a_new_extent_added(review, server, owner):
    page = review(at("insuline"))
    press(page, "f")
    page.get_by_role("dialog").get_by_role("textbox").fill("au cours du")
    press(page, "Enter")
    is_on(page, "au cours du")
    expect(page.get_by_role("dialog")).to_be_hidden()
    press(page, "u")
    is_on(page, "insuline")
    expect(page.locator("#count")).to_have_text("Terms: 500")
    assert (decisions(owner), owner.terms(1, spelling="au cours du")) == ([], [])
    assert server.sql("SELECT cardinality(requested_terms) FROM projects_project") == [(0,)]


def test_history_leads_to_a_respelled_term_and_explains_a_stop_listed_one(review, owner):
    page = review()
    for text in ("index glycémique", "glucose"):
        decide(owner, text, "", "later")
    owner.post(f"terms/{owner.terms(1, spelling='index glycémique')[0]['id']}/correction/", text="indeks glycémique")
    owner.call("PATCH", "projects/1/stop-list/", json={"add": ["glucose"]})
    for link, shown in (("index glycémique", "indeks glycémique"), ("glucose", "“glucose” is not in the list")):
        page.goto("/projects/1/history/")
        follow(page.get_by_role("link", name=link, exact=True))
        expect(page.locator("#term")).to_contain_text(shown)
    page.get_by_role("button", name="Look up “glucose”").click()
    is_on(page, "glucose")
