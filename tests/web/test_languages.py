"""A project in a basic language, from the form to its terms."""

import re
from importlib import import_module
from types import SimpleNamespace

from django.conf import settings
from django.db import connection

from bilexweb.lexicon.models import Concept, ConceptTerm, Summary
from tests.languages.texts import CASES

ENGLISH = """A heat pump warms the house. The heat pump needs a good conductor, and copper is such a conductor.
A wind turbine has three blades. The blades of the wind turbine are long."""


def test_the_form_groups_the_languages_by_level_in_the_reader_s_order(owner):
    owner.client.cookies[settings.LANGUAGE_COOKIE_NAME] = "fr"
    page = owner.page("/")
    groups = dict(re.findall(r'<optgroup label="([^"]+)">(.*?)</optgroup>', page))
    names = {level: re.findall(r">([^<>]+)</option>", options) for level, options in groups.items()}
    assert names["Niveau complet"] == ["Allemand", "Anglais", "Français", "Japonais", "Néerlandais"]
    assert names["Niveau de base"][-3:] == ["Tchèque", "Turc", "Ukrainien"]
    assert "les catégories grammaticales sont devinées" in page


def test_a_turkish_project_runs_from_an_old_file_and_is_searched_in_capitals(owner):
    base = owner.new_project(source="tr")
    owner.upload(f"{base}documents/", "eski.txt", CASES["tr"]["text"].encode("cp1254"), language="tr")
    owner.upload(f"{base}documents/", "pumps.txt", ENGLISH, language="en")
    owner.run(base, encoder=False)
    assert "ısı pompası" in [term["text"] for term in owner.get(f"{base}terms/", search="ISI POMP")["results"]]
    assert owner.term(base, "ısı pompası")["candidates"]


def test_a_term_that_was_stored_with_a_dotless_i_is_still_found(owner, base):
    owner.upload(f"{base}lexicon/import/", "a.csv", "fr,en\nloi de Yılmaz,Yılmaz's law\n")
    assert ConceptTerm.objects.filter(text="loi de Yılmaz").update(search="loi de yılmaz")
    ConceptTerm.objects.filter(text="Yılmaz's law").update(search="yılmaz s law")
    Summary.objects.all().delete()
    apps = SimpleNamespace(get_model=lambda app, name: {"Term": ConceptTerm, "Concept": Concept}[name])
    import_module("bilexweb.lexicon.migrations.0004_dotless_i").add_the_dot(apps, None)
    with connection.cursor() as cursor:
        cursor.execute(import_module("bilexweb.lexicon.migrations.0009_summarise_entries").SUMMARISE)
    assert len(owner.pairs(base, search="Yılmaz")) == 1
