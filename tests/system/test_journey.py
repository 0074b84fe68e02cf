import re
import signal

import requests
from lxml import etree
from playwright.sync_api import expect

from tests.server import PASSWORD, SAMPLES, is_alive, until
from tests.system.conftest import follow


def test_from_a_new_installation_to_an_exported_termbase(server, open_page):
    server.start()
    page = open_page()
    link = re.search(r"http\S+/welcome/\S+", server.log.read_text()).group()
    page.goto(link)
    page.get_by_label("Username").fill("terminologist")
    for field in ("password1", "password2"):
        page.fill(f"[name={field}]", PASSWORD)
    follow(page.get_by_role("button", name="Create the account"))
    page.get_by_label("Name").fill("Diet")
    assert requests.get(link, timeout=30).status_code == 404
    page.get_by_role("button", name="Create the project").click()

    page.wait_for_url("**/corpus/")
    french, english, dictionaries, *_ = page.locator(".upload input").all()
    bad = [
        {"name": name, "mimeType": "text/plain", "buffer": data}
        for name, data in (("empty.txt", b""), ("photo.txt", b"\x89PNG\r\n"))
    ]
    french.set_input_files(sorted((SAMPLES / "fr").iterdir()))
    english.set_input_files(bad)
    expect(page.get_by_text("empty.txt: The file is empty.")).to_be_visible()
    expect(page.get_by_text("photo.txt: This is a binary file")).to_be_visible()
    english.set_input_files(sorted((SAMPLES / "en").iterdir()))
    dictionaries.set_input_files(SAMPLES / "dictionary.tsv")
    expect(page.locator("[name='ids[]']")).to_have_count(12)
    expect(page.get_by_role("link", name="dictionary.tsv")).to_be_visible()

    follow(page.get_by_role("link", name="Next: start a run"))
    page.get_by_role("button", name="Start a run").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    expect(page.get_by_role("link", name="Review the candidates")).to_be_visible(timeout=300_000)
    follow(page.get_by_role("link", name="Review the candidates"))
    expect(page.locator("#candidates > li")).to_have_count(20)
    for search, keys in (("index glycemique", ["Enter"]), ("insuline", ["r", "u", "Enter"])):
        page.keyboard.press("/")
        page.keyboard.type(search)
        page.keyboard.press("Enter")
        for key in keys:
            page.keyboard.press(key)
    expect(page.locator("#progress-text")).to_contain_text("2 of")
    expect(page.locator("#saving")).to_have_text("Saved.")

    processes = server.children()
    assert server.stop(signal.SIGINT) == 0
    until(lambda: not any(map(is_alive, processes)), 30)
    server.start()
    assert "one-time link" not in server.log.read_text()
    page.get_by_role("link", name="Lexicon").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="TBX-Basic").click()
    terms = [term.text for term in etree.parse(download.value.path()).iter("{urn:iso:std:iso:30042:ed-2}term")]
    assert terms == ["index glycémique", "glycaemic index", "insuline", "insulin"]
