"""Every language is recognised in files: by its text, its code page, its name and its codes."""

import pytest

from extraction.formats.documents import read_documents
from extraction.formats.documents.bilingual import language_code
from extraction.formats.glossaries.dictionaries import read_dictionary
from extraction.formats.termbases.language_tags import declared_tag
from extraction.formats.termbases.reading import read_termbase
from extraction.formats.text.decoding import decode
from extraction.formats.text.identify import other_language
from extraction.languages import all_languages, get_language, language_named
from extraction.languages.pair import LanguagePair
from tests.languages.texts import CASES


@pytest.mark.parametrize("code", CASES)
def test_a_text_is_taken_for_its_own_language(code):
    text = CASES[code]["text"] * 2
    assert other_language(text, code) is None
    if code != "nb":  # so short a text could as well be Danish
        assert other_language(text, "en") == code


@pytest.mark.parametrize("code", [code for code in CASES if get_language(code).code_pages])
def test_each_code_page_is_read(code):
    pages = get_language(code).code_pages
    for page in pages:
        data = CASES[code]["text"].encode(page, "replace")
        assert decode(data, [code]) == data.decode(page)
    # A bilingual file is also read for its other side.
    data = CASES[code]["text"].encode(pages[0], "replace")
    assert decode(data, ["en"]) == data.decode(pages[0])


@pytest.mark.parametrize("expected", ["fr", "cs", "ru", "es"])
def test_western_text_stays_western(expected):
    text = "Près de Málaga, la flèche du mât dépasse déjà la crête. Le système règle très bien la fréquence."
    assert decode(text.encode("cp1252"), [expected]) == text


@pytest.mark.parametrize(
    ("label", "code"),
    [
        *[
            (label, "es")
            for label in ("es", "ES", "spa", "es-419", "Español", "Terme (espagnol)", "text_es", "Term ES")
        ],
        *[("Русский", "ru"), ("pt_BR", "pt"), ("no-NO", "nb"), ("Türkçe", "tr"), ("Ελληνικά", "el"), ("id-ID", "id")],
        *[("UK English", "en"), ("Source (fr-CA)", "fr"), ("English (UK)", "en")],
        *[(label, None) for label in ("ID", "Term ID", "term_id", "No.", "Is approved", "cat", "fin", "it is")],
    ],
)
def test_a_heading_names_a_language_only_where_it_means_one(label, code):
    assert language_named(label) == code


def test_each_language_has_its_name_and_codes():
    for code, language in all_languages().items():
        assert language_named(language.name) == language_named(code, [code]) == declared_tag(code) == code
        assert {language_code(other) for other in language.other_codes} <= {code}


@pytest.mark.parametrize(
    ("table", "source", "target", "pair"),
    [
        ("Italiano,Español\nvento,viento\n", "es", "it", ("viento", "vento")),
        ("en,id\nwind,angin\n", "id", "en", ("angin", "wind")),
        ("vento,viento\nruota,rueda\nfoglia,hoja\n", "es", "it", ("viento", "vento")),
        ("wind,ветер\nwheel,колесо\n", "ru", "en", ("ветер", "wind")),
    ],
)
def test_columns_are_told_apart(table, source, target, pair):
    assert read_dictionary("words.csv", table.encode(), LanguagePair(source, target)).pairs[0] == pair


def test_a_memory_may_call_norwegian_no():
    memory = """<tmx version="1.4"><header/><body><tu><tuv xml:lang="en-GB"><seg>The wind blows.</seg></tuv>
    <tuv xml:lang="no-NO"><seg>Vinden blåser.</seg></tuv></tu></body></tmx>"""
    assert [document.text for document in read_documents("a.tmx", memory.encode(), "nb")] == ["Vinden blåser."]


def test_a_termbase_may_too_and_keeps_that_code_in_other_projects():
    termbase = b"""<martif><text><body><termEntry><langSet xml:lang="en"><tig><term>wind</term></tig></langSet>
    <langSet xml:lang="no"><tig><term>vind</term></tig></langSet></termEntry></body></text></martif>"""
    assert read_dictionary("a.tbx", termbase, LanguagePair("nb", "en")).pairs == [("vind", "wind")]
    for source, code in (("nb", "nb"), ("fr", "no")):
        (entry,) = read_termbase("a.tbx", termbase, LanguagePair(source, "en")).entries
        assert [term.language for term in entry.terms] == ["en", code]
