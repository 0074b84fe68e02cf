"""Other files of the kinds in termbases/: other versions of the same tools, and other ways to say the same."""

import io

import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from extraction.formats.glossaries.dictionaries import read_dictionary, read_term_list
from extraction.formats.termbases.language_tags import language_tag
from extraction.formats.termbases.reading import read_termbase
from extraction.formats.termbases.skos import read_thesaurus
from extraction.languages.pair import LanguagePair
from extraction.messages import InputError

SKOS_XL = """@prefix s: <http://www.w3.org/2004/02/skos/core#> . @prefix x: <http://www.w3.org/2008/05/skos-xl#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
<urn:1> x:prefLabel [x:literalForm "blé"@fr], [x:literalForm "wheat"@en] ; s:prefLabel "wheat"@en ;
  x:altLabel [x:literalForm "corn"@en-GB ; <urn:p#status> "obsolete"] ;
  s:definition "A cereal."@en ; s:broader <urn:2> .
<urn:2> s:prefLabel "grain"@fr, "cereal"@en ; owl:deprecated true ."""
MULTITERM = """<?xml version="1.0" encoding="UTF-16"?><mtf><conceptGrp><concept>7</concept>
<languageGrp><language type="English (United States)"/><termGrp><term>lens</term>
<descripGrp><descrip type="Context">Clean the lens.</descrip>
<descripGrp><descrip type="Source">Manual</descrip></descripGrp>
</descripGrp></termGrp></languageGrp>
<languageGrp><language type="Français" lang="FR-FR"/><termGrp><term>objectif</term></termGrp>
<termGrp><term>lentille</term><descripGrp><descrip type="Statut">À éviter</descrip></descripGrp></termGrp></languageGrp>
</conceptGrp></mtf>"""

# A file, and its entries: terms of one language are joined by "+", and a deprecated one starts with "!".
FILES = {
    "memoQ, with regions and a forbidden term": (
        "Entry_ID;Entry_Note;English_United_Kingdom_Def;English_United_Kingdom;Term_Info;Term_Example;"
        "French_Canada;Term_Info;Term_Example;French_Canada;Term_Info;Term_Example;Polish;Term_Info;Term_Example\n"
        '0;;Bakes.;oven;CasePermissive;;four;"Noun;Masc";;fourneau;"HalfPrefix;NonTerm";;piekarnik;;\n',
        ["fr-CA:four+!fourneau en-GB:oven pl:piekarnik"],
    ),
    "DeepL, in both directions and a third language": (
        "invoice\tfacture\ten\tfr\nremise\tdiscount\tfr\ten\nremise\tRabatt\tfr\tde\n",
        ["fr:facture en:invoice", "fr:remise en:discount de:Rabatt"],
    ),
    "DeepL, under a title and with empty cells at the end": (
        "My glossary,,,,\ninvoice,facture,EN,FR,\ndiscount,remise,EN,FR,\n",
        ["fr:facture en:invoice", "fr:remise en:discount"],
    ),
    "both languages in each row, under a header": (
        "source,target,source_lang,target_lang\n" + "invoice,facture,EN,FR\n" * 9,
        ["fr:facture en:invoice"],
    ),
    "dict.cc, saved by a spreadsheet": (
        "# FR-EN vocabulary database;compiled by dict.cc\nmaison {f};house;noun\nvoiture {f};car;noun\n",
        ["fr:maison en:house", "fr:voiture en:car"],
    ),
    "BabelDOC, reversed and with a row for any language": (
        "source,target,tgt_lng\nlayer,couche,fr-FR\nweight,poids,\n",
        ["fr-FR:couche en:layer", "fr:poids en:weight"],
    ),
    "IATE, with semicolons in every row": (
        "E_ID|E_DOMAINS|L_CODE|T_TERM|T_TYPE|T_EVALUATION\n1|law;trade|en|duty, tax|Term|\n1|law;trade|fr|droit|Term|\n"
        "1|law;trade|fr|douane|Term|Obsolete\n1|law;trade|la|vectigal|Term|\n",
        ["fr:droit+!douane en:duty, tax la:vectigal"],
    ),
    "UTX 1.2": (
        "#UTX 1.2; lang: en/fr\n#a remark\n#term:en\tterm:fr\tterm status:en\tterm status:fr\n"
        "e-mail\tcourriel\tforbidden\tapproved\nemail\tcourriel\tapproved\tapproved\n#off\téteint\n",
        ["fr:courriel en:!e-mail+email"],
    ),
    "Crowdin": (
        "Term [en],Status [en],Term [fr],Status [fr],Concept definition\nfile,PREFERRED,dossier,NOT_RECOMMENDED,Data\n",
        ["fr:!dossier en:file"],
    ),
    "Phrase, with columns before and after each term": (
        "CID,TID,en,forbidden,TID,fr,forbidden\nk,t1,folder,false,t2,classeur,true\nk,,,,t3,dossier,false\n",
        ["fr:!classeur+dossier en:folder"],
    ),
    "a row's status spares what another row allows": (
        "fr,en,Statut\ncourriel,email,recommandé\ncourriel,e-mail,interdit\nmél,email,interdit\n",
        ["fr:courriel en:email+!e-mail", "fr:!mél en:email"],
    ),
    "columns of forbidden terms, synonyms and acronyms": (
        'French,Synonyms,English,Acronym,Do not use\nvélo,"bicyclette, bécane",bicycle,BCY,velocipede\n',
        ["fr:vélo+bicyclette+bécane en:bicycle+BCY+!velocipede"],
    ),
    "a status in a comment or in the cell": (
        "fr\ten\tComment\nphtisie (à éviter); tuberculose\ttuberculosis\t\nhydropisie\tdropsy\tDo not use\n",
        ["fr:!phtisie+tuberculose en:tuberculosis", "fr:!hydropisie en:!dropsy"],
    ),
    "homographs in a table": (
        "fr,en,domain\navocat,lawyer,Law\navocat,avocado,Food\navocat,barrister,Law\n",
        ["fr:avocat en:lawyer+barrister", "fr:avocat en:avocado"],
    ),
    "a column of sources is not one of terms": (
        "Source (en),en,fr\nOxford,hub,moyeu\n",
        ["fr:moyeu en:hub"],
    ),
    "dict.cc without its header": (
        "maison {f}\thouse\tnoun\nvoiture {f} [auto]\tcar <auto>\tnoun\t[transp.]\n",
        ["fr:maison en:house", "fr:voiture en:car"],
    ),
    "Ding, with separators in brackets": (
        "to go {went; gone} | house [a; b] /ho./; home :: aller | maison {f}\n",
        ["fr:aller en:to go", "fr:maison en:house+home"],
    ),
    "SKOS-XL in Turtle": (SKOS_XL, ["fr:blé en:wheat en-GB:!corn", "fr:!grain en:!cereal"]),
    "MultiTerm, with languages by name": (MULTITERM, ["fr-FR:objectif+!lentille en-US:lens"]),
    "a deprecated entry": (
        '<martif><termEntry><descrip type="Status">Deprecated</descrip><langSet lang="fra"><tig><term>mât</term></tig>'
        '</langSet><langSet lang="en_us"><tig><term>mast</term></tig></langSet></termEntry></martif>',
        ["fr:!mât en-US:!mast"],
    ),
}


def termbase(data, languages=("fr", "en"), **options):
    return read_termbase("a", data if isinstance(data, bytes) else data.encode(), LanguagePair(*languages), **options)


def summary(entry):
    by_tag = {}
    for term in sorted(entry.terms, key=lambda term: {"fr": 0, "en": 1}.get(term.language, 2)):
        by_tag.setdefault(term.tag, []).append("!" * term.is_deprecated + term.text)
    return " ".join(f"{tag}:{'+'.join(texts)}" for tag, texts in by_tag.items())


def workbook(*sheets):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        for rows in sheets:
            sheet = book.add_worksheet()
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return buffer.getvalue()


@pytest.mark.parametrize(("text", "expected"), FILES.values(), ids=FILES)
def test_terms_and_statuses(text, expected):
    found = termbase(text)
    assert (list(map(summary, found.entries)), found.skipped) == (expected, [])


@pytest.mark.parametrize("text", [text for text, _ in FILES.values()], ids=FILES)
def test_the_pairs_are_those_of_the_terms_that_are_allowed(text):
    expected = {
        (ours.text, theirs.text.removeprefix("to "))
        for entry in termbase(text).entries
        for ours in entry.terms_in("fr")
        for theirs in entry.terms_in("en")
        if not ours.is_deprecated and not theirs.is_deprecated
    }
    if expected:
        assert set(read_dictionary("a", text.encode(), LanguagePair("fr", "en")).pairs) == expected
    else:
        with pytest.raises(InputError, match="no pair"):
            read_dictionary("a", text.encode(), LanguagePair("fr", "en"))


def test_fields_go_to_what_they_describe():
    (entry,) = termbase(FILES["memoQ, with regions and a forbidden term"][0]).entries
    four = entry.terms_in("fr")[0]
    assert (entry.identifier, entry.definitions) == ("0", {"en": "Bakes."})
    assert (four.part_of_speech, four.gender, four.fields) == ("noun", "masculine", {"Term_Info": "Noun;Masc"})
    (entry,) = termbase(MULTITERM.encode("utf-16")).entries
    assert (entry.identifier, entry.terms[0].context, entry.terms[0].context_source) == (
        "7",
        "Clean the lens.",
        "Manual",
    )
    entry = termbase(SKOS_XL).entries[0]
    assert (entry.identifier, entry.definitions, entry.fields) == ("urn:1", {"en": "A cereal."}, {"broader": "urn:2"})
    (entry,) = termbase("fr,en,Client,\nmât,mast,Port Authority,urgent\n").entries
    assert entry.fields == {"Client": "Port Authority", "column 4": "urgent"}


def test_edict2():
    text = "　？？？ /EDICT, EDICT_SUB(P)/Created: 2024-03-04/\n"
    text += "明白(P);明々白々 [めいはく] /(adj-na,n) (1) {law} obvious/(2) (uk) clear (of a fact)/(P)/EntL1000220X/\n"
    text += "明白 [あからさま] /(adj-na) frank/EntL1000225X/\n"
    first, second = termbase(text.encode("euc_jp"), ("en", "ja")).entries
    assert summary(first) == "en:obvious+clear (of a fact) ja:明白+明々白々"
    assert (first.identifier, second.terms_in("ja")[0].fields) == ("EntL1000220", {"reading": "あからさま"})
    assert ("明白", "clear") in read_dictionary("edict2", text.encode(), LanguagePair("ja", "en")).pairs


def test_a_thesaurus_in_skos_xl_has_no_deprecated_label():
    assert read_thesaurus("a.ttl", SKOS_XL.encode()).labels == {"urn:1": {"en": ["wheat"], "fr": ["blé"]}}


def test_sheets_of_terms_are_read_and_the_others_named():
    data = workbook(
        [("Author", "J. Smith"), ("Updated", "2024-03-04")],
        [("fr", "en"), ("violon", "violin")],
        [("English", "French"), ("oboe", "hautbois")],
        [("tambour", "drum"), ("cloche", "bell")],
    )
    found = read_dictionary("a.xlsx", data, LanguagePair("fr", "en"))
    assert found.pairs == [("violon", "violin"), ("hautbois", "oboe"), ("tambour", "drum"), ("cloche", "bell")]
    assert list(map(str, found.skipped)) == ["a.xlsx: Sheet 1 was not read: it is no table of terms."]
    lists = workbook([("Terme",), ("violon",)], [("Terme",), ("hautbois",)])
    assert read_term_list("a.xlsx", lists, "fr") == ["violon", "hautbois"]


def test_a_table_is_as_wide_as_it_needs():
    header, row = ["fr", "en", *(f"f{n}" for n in range(300))], ["mât", "mast", *(f"v{n}" for n in range(300))]
    assert termbase(workbook([header, row])).entries[0].fields["f299"] == "v299"


def test_chosen_columns_override_the_header():
    (entry,) = termbase("fr,en,old\nmât,mast,pole\n", columns=(0, 2)).entries
    assert (summary(entry), entry.terms[1].fields) == ("fr:mât en:pole", {"en": "mast"})


def test_language_tags():
    labels = ["EN_gb", "eng-UK", "Anglais (Royaume-Uni)", "zh-hans", "Chinese (Simplified)", "es-419", "fr_id", "note"]
    assert list(map(language_tag, labels)) == ["en-GB", "en-GB", "en-GB", "zh-Hans", "zh-Hans", "es-419", "", ""]


@given(st.sampled_from([text for text, _ in FILES.values()]), st.data())
def test_a_damaged_file_gives_entries_or_a_message(text, data):
    for _ in range(4):
        start, length = data.draw(st.integers(0, len(text))), data.draw(st.integers(0, 40))
        text = text[:start] + data.draw(st.text('\t,;|:#"{}/\n a', max_size=3)) + text[start + length :]
        try:
            assert all(term.text and term.language for entry in termbase(text).entries for term in entry.terms)
            assert all(map(all, read_dictionary("a", text.encode(), LanguagePair("fr", "en")).pairs))
        except InputError as error:
            assert str(error).startswith("a: ")
