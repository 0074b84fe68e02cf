import pytest
from hypothesis import given
from hypothesis import strategies as st

from extraction.formats.glossaries.dictionaries import read_dictionary
from extraction.formats.termbases.entries import EntryTerm
from extraction.formats.termbases.reading import read_termbase
from extraction.formats.termbases.skos import Thesaurus, read_thesaurus
from extraction.languages.pair import LanguagePair
from extraction.messages import InputError

NTIG = """<!DOCTYPE martif SYSTEM "TBXcoreStructV02.dtd" [<!ENTITY field "énergie">]><martif type="TBX"><text><body>
<termEntry id="a"><descripGrp><descrip type="subjectField">&field;</descrip></descripGrp>
<langSet xml:lang="en-US"><ntig><termGrp><term>rotor <hi>blade</hi></term>
<termNote type="normativeAuthorization">supersededTerm</termNote></termGrp></ntig></langSet>
<langSet xml:lang="FR-ca"><tig><term>pale</term><termNote type="partOfSpeech">locution</termNote></tig></langSet>
<langSet xml:lang="es"><tig><term>pala</term></tig></langSet></termEntry></body></text></martif>"""
DCT = """<tbx style="dct" xmlns="urn:iso:std:iso:30042:ed-2" xmlns:m="urn:min"><text><body><conceptEntry id="a">
<langSec xml:lang="fr"><termSec><term>pale</term><m:partOfSpeech>noun</m:partOfSpeech><descripGrp><m:context>La pale
    tourne.</m:context><m:source>notice</m:source></descripGrp></termSec></langSec></conceptEntry></body></text></tbx>"""
SKOS = "http://www.w3.org/2004/02/skos/core#"


def read_tbx(data):
    return read_termbase("a.tbx", data, LanguagePair("fr", "en")).entries


def test_ntig_region_codes_entities_and_other_languages():
    (entry,) = read_tbx(NTIG.encode())
    assert entry.subject == "énergie"
    assert entry.terms == [
        EntryTerm(
            "en", "rotor blade", "deprecated", variety="en-US", fields={"normativeAuthorization": "supersededTerm"}
        ),
        EntryTerm("fr", "pale", variety="fr-CA", fields={"partOfSpeech": "locution"}),
        EntryTerm("es", "pala"),
    ]
    admitted = NTIG.replace("superseded", "admitted")
    assert read_dictionary("a.tbx", admitted.encode("utf-16"), LanguagePair("fr", "en")).pairs == [
        ("pale", "rotor blade")
    ]


def test_dct():
    assert read_tbx(DCT.encode())[0].terms == [
        EntryTerm("fr", "pale", "", "noun", context="La pale tourne.", context_source="notice")
    ]


def test_nothing_outside_the_file_is_read(tmp_path):
    secret = tmp_path / "secret.txt"
    secret.write_text("hidden")
    with pytest.raises(InputError, match="external or undefined"):
        read_tbx(NTIG.replace('"énergie"', f'SYSTEM "{secret.as_uri()}"').encode())
    definitions = tmp_path / "outside.dtd"
    definitions.write_text('<!ENTITY field "hidden">')
    with pytest.raises(InputError, match="external or undefined"):
        read_tbx(
            NTIG.replace('"TBXcoreStructV02.dtd" [<!ENTITY field "énergie">]', f'"{definitions.as_uri()}"').encode()
        )


def test_expansion_and_nesting_are_bounded():
    levels = "".join(f'<!ENTITY e{n} "{f"&e{n - 1};" * 10}">' for n in range(1, 10))
    with pytest.raises(InputError, match="expand"):
        read_tbx(f'<!DOCTYPE tbx [<!ENTITY e0 "word">{levels}]><tbx>&e9;</tbx>'.encode())
    with pytest.raises(InputError, match="nested"):
        read_tbx(b"<tbx>" + b"<a>" * 5000 + b"</a>" * 5000 + b"</tbx>")
    with pytest.raises(InputError, match=r"not well formed.*line 1"):
        read_tbx(b"<tbx><text></tbx>")


def test_a_thesaurus_in_two_files_and_two_syntaxes():
    french = f"""<?xml version="1.0"?><!DOCTYPE rdf:RDF [<!ENTITY t "urn:t:">]>
    <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:s="{SKOS}">
    <s:Concept rdf:about="&t;sea"><s:altLabel xml:lang="fr">flots</s:altLabel>
    <s:prefLabel xml:lang="fr-FR">mer</s:prefLabel>
    <s:broader rdf:resource="&t;water"/></s:Concept></rdf:RDF>"""
    english = f"""@prefix s: <{SKOS}> .
    <urn:t:sea> s:prefLabel "sea"@en ; s:narrower <urn:t:water> .
    <urn:t:water> s:prefLabel "water"@en ."""
    whole = Thesaurus.merged([read_thesaurus("fr.rdf", french.encode()), read_thesaurus("en.ttl", english.encode())])
    assert whole.labels == {"urn:t:sea": {"fr": ["mer", "flots"], "en": ["sea"]}, "urn:t:water": {"en": ["water"]}}
    assert whole.edges() == [(0, 1), (1, 0)]
    typed = english.replace('"sea"', '"open\xa0sea"').replace("\n", "\r")
    assert read_thesaurus("en.ttl", typed.encode()).labels["urn:t:sea"] == {"en": ["open sea"]}
    with pytest.raises(InputError, match=r"a\.ttl: This is not SKOS"):
        read_thesaurus("a.ttl", b"maison,house")


@pytest.mark.parametrize("label", ["prefLabel", "altLabel"])
def test_a_thesaurus_is_held_to_the_limit_on_entries(monkeypatch, label):
    monkeypatch.setenv("BILEX_MAX_ENTRIES", "1")
    turtle = f'@prefix s: <{SKOS}> . <urn:a> s:{label} "sea"@en . <urn:b> s:{label} "lake"@en .'
    with pytest.raises(InputError, match="BILEX_MAX_ENTRIES"):
        read_thesaurus("a.ttl", turtle.encode())


@given(st.integers(0, len(NTIG)), st.integers(0, 30), st.text('<>/&"a ', max_size=3))
def test_a_damaged_file_gives_pairs_or_a_message(start, length, inserted):
    whole = NTIG.replace("superseded", "admitted")
    damaged = whole[:start] + inserted + whole[start + length :]
    try:
        assert read_dictionary("a.tbx", damaged.encode(), LanguagePair("fr", "en")).pairs
    except InputError as error:
        assert str(error).startswith("a.tbx: ")
