import re

import polib
import pytest
from django.conf import settings


@pytest.mark.parametrize("domain", ["django", "djangojs"])
def test_the_french_catalogue_is_whole_and_compiled(domain):
    path = settings.LOCALE_PATHS[0] / "fr" / "LC_MESSAGES" / domain
    catalogue = polib.pofile(f"{path}.po")
    assert catalogue.untranslated_entries() + catalogue.fuzzy_entries() == []
    assert {entry.msgid_with_context: entry.msgstr for entry in polib.mofile(f"{path}.mo")} == {
        entry.msgid_with_context: entry.msgstr for entry in catalogue
    }
    for entry in (entry for entry in catalogue if entry.msgstr):
        assert len({frozenset(re.findall(r"\{\w+\}|%\(\w+\)s", text)) for text in (entry.msgid, entry.msgstr)}) == 1, (
            entry.msgid
        )


def test_reasons_and_errors_reach_the_reader_in_french(owner, base):
    owner.client.cookies[settings.LANGUAGE_COOKIE_NAME] = "fr"
    assert owner.term(base, "perte de poids")["candidates"][0]["evidence"][0].startswith("Ses composants se traduisent")
    assert "aucun document en français" in owner.post(f"{owner.new_project()}runs/", 400)["detail"]
