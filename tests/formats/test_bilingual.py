import csv
import io
from xml.sax.saxutils import escape

import pytest
from hypothesis import given
from hypothesis import strategies as st

from extraction.formats.documents import Document, read_documents, sentence_pairs
from tests.formats import makers
from tests.server import zipped

PAIRS = [
    ("The rotor turns slowly, even in a storm.", "Le rotor tourne lentement, même dans la tempête."),
    ("Check the oil level of the gearbox every month.", "Vérifiez chaque mois le niveau d'huile du multiplicateur."),
    ("The blades are made of glass fibre.", "Les pales sont faites de fibre de verre."),
]
ALONE = "This sentence has not been translated yet."
UNTIDY = [PAIRS[0], (ALONE, ""), PAIRS[0], ("Nor has this one.", "Nor has this one."), ("", ""), *PAIRS[1:]]


def tmx(units, codes=("en-GB", "FR_fr")):
    body = "".join(
        "<tu>"
        + "".join(f'<tuv xml:lang="{code}"><seg>{text}</seg></tuv>' for code, text in zip(codes, unit, strict=False))
        + "</tu>"
        for unit in units
    )
    return f'<tmx version="1.4"><header srclang="en-GB"/><body>{body}</body></tmx>'.encode()


def xliff(body, languages='source-language="en-US" target-language="fr-CA"'):
    spaces = 'xmlns="urn:oasis:names:tc:xliff:document:1.2" xmlns:mq="MQXliff" xmlns:sdl="sdl"'
    return f"<xliff {spaces}><file {languages}><body>{body}</body></file></xliff>".encode()


def trans_units(units):
    return "".join(f"<trans-unit><source>{one}</source><target>{other}</target></trans-unit>" for one, other in units)


def xliff_2(units, state="final"):
    body = "".join(
        f'<unit><segment state="{state}"><source>{one}</source><target>{other}</target></segment></unit>'
        for one, other in units
    )
    return f'<xliff version="2.0" srcLang="en" trgLang="fr"><file>{body}</file></xliff>'.encode()


def po(units, header="Language: fr_FR\\n", more=""):
    entries = "".join(f'msgid "{one}"\nmsgstr "{other}"\n\n' for one, other in units if one)
    return f'msgid ""\nmsgstr "{header}"\n\n{entries}{more}'.encode()


def delimited(rows, mark=",", encoding="utf-8"):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=mark).writerows(rows)
    return buffer.getvalue().encode(encoding)


def side(name, data, code):
    (found,) = read_documents(name, data, code)
    assert isinstance(found, Document), str(found)
    return found


def pairs(name, data, codes=("en", "fr")):
    """Each side is read alone, as the commands do."""
    source, target = (side(name, data, code) for code in codes)
    return [(source.text[a.start : a.end], target.text[b.start : b.end]) for a, b in sentence_pairs(source, target)]


FILES = {
    "a.tmx": tmx(UNTIDY),
    "three-letter.xml": tmx(UNTIDY, ("eng", "fre")),
    "a.xlf": xliff(trans_units(UNTIDY)),
    "no-target-language.xlf": xliff(trans_units(UNTIDY), 'source-language="en"'),
    "version-2.xlf": xliff_2(UNTIDY),
    "a.po": po(UNTIDY),
    "no-language.po": po(UNTIDY, header=""),
    "bare.csv": delimited(UNTIDY),
    "header.csv": delimited([("English", "Français"), *UNTIDY], ";", "cp1252"),
    "roles.tsv": delimited([("Source", "Target"), *UNTIDY], "\t"),
    "excel.txt": delimited(UNTIDY, "\t", "utf-16"),
    "keys.csv": delimited([(f"manual.step_{n}", *unit, "approved") for n, unit in enumerate(UNTIDY)]),
    "title.xlsx": makers.xlsx(
        [["Manual"], ["ID", "Source (en-US)", "Target (fr-FR)", "Comment"]]
        + [[n, *unit, "Asked the client about this one"] for n, unit in enumerate(UNTIDY)]
    ),
    "a.ods": makers.ods(UNTIDY),
    "a.zip": zipped({"memory.tmx": tmx(UNTIDY)}),
}


@pytest.mark.parametrize("name", FILES)
def test_every_format_gives_each_translated_pair_once(name):
    assert pairs(name, FILES[name]) == PAIRS
    english, french = read_documents(name, FILES[name], "en", "fr")
    assert french.text == "\n".join(translation for _, translation in PAIRS)
    assert english.text.count(PAIRS[0][0]) == english.text.count(ALONE) == 1
    assert english == side(name, FILES[name], "en")


def test_columns_are_told_apart_by_content():
    assert pairs("a.csv", delimited([unit[::-1] for unit in PAIRS])) == PAIRS
    japanese = [("風車の羽根はゆっくり回る。", PAIRS[0][0]), ("毎月、増速機の油量を点検する。", PAIRS[1][0])]
    assert pairs("a.csv", delimited(japanese, encoding="cp932"), ("ja", "en")) == japanese


def test_a_quotation_over_two_rows_keeps_them_apart():
    rows = [('"The wind is rising.', "« Le vent se lève."), ('We must stop."', "Il faut arrêter. »"), *PAIRS]
    assert pairs("a.tsv", "\n".join(map("\t".join, rows)).encode()) == rows


def test_a_table_in_one_language_is_only_text():
    data = delimited([(PAIRS[0][1], PAIRS[1][1], 3), (PAIRS[2][1], "Rien à signaler.", 4)])
    document = side("a.csv", data, "fr")
    assert document.text.split("\n") == [*(text for _, text in PAIRS), "Rien à signaler."]
    assert (document.segments, document.file_id) == ([], "")


def test_a_multilingual_memory_pairs_any_two_of_its_languages():
    units = [
        ("The mast.", "Le mât.", "Der Mast.", "La tour."),
        ("The hub.", "", "Die Nabe."),
        ("A hub.", "", "Die Nabe."),
        ("The pole.", "Le mât.", "Der Mast."),
    ]
    data = tmx(units, ("en", "fr-FR", "de", "fr-CA"))
    assert pairs("a.tmx", data, ("de", "fr")) == [("Der Mast.", "Le mât.")]
    assert len(pairs("a.tmx", data, ("de", "en"))) == 4
    assert "La tour." in side("a.tmx", data, "fr").text
    assert [len(one.segments) for one in read_documents("a.tmx", data, "en", "fr")] == [2, 2]


def test_documents_of_different_files_are_not_paired():
    assert sentence_pairs(side("a.tmx", tmx(PAIRS), "en"), side("b.tmx", tmx(PAIRS[::-1]), "fr")) == []


@pytest.mark.parametrize(
    ("written", "read"),
    [
        ('The <bpt i="1">&lt;b&gt;</bpt>ro<ept i="1">&lt;/b&gt;</ept>tor <hi>hub</hi>', "The rotor hub"),
        ("First line<ph>&lt;br/&gt;</ph>second line", "First line second line"),
        ("A &lt;b&gt;bold&lt;/b&gt; move&amp;nbsp;on %s of {count}", "A bold move on of"),
        ("Press &lt;Enter&gt; if a &lt; b, at 5% duty", "Press <Enter> if a < b, at 5% duty"),
        ("A no&#x1E;break&#11;hyphen&nbsp;here", "A no-break hyphen here"),
    ],
)
def test_inline_codes(written, read):
    assert pairs("a.tmx", tmx([(written, "Le moyeu")])) == [(read, "Le moyeu")]


@pytest.mark.parametrize(
    ("unit", "target"),
    [
        ("", 'state="new"'),
        ("", 'state="needs-translation"'),
        ("", 'state="needs-review-translation" state-qualifier="fuzzy-match"'),
        ('translate="no"', ""),
        ('mq:status="NotStarted"', ""),
        ('mq:status="PreTranslated" mq:percent="78"', ""),
    ],
)
def test_unfinished_xliff_targets_are_left_out(unit, target):
    draft = f"<trans-unit {unit}><source>{ALONE}</source><target {target}>Brouillon</target></trans-unit>"
    data = xliff(draft + trans_units(PAIRS))
    assert pairs("a.xlf", data) == PAIRS
    assert "Brouillon" not in side("a.xlf", data, "fr").text


def test_an_untranslated_file_has_only_its_source():
    data = xliff_2(PAIRS, state="initial")
    assert [str(one) for one in read_documents("a.xlf", data, "fr")] == ["a.xlf: It has no segment in French."]
    (english,) = read_documents("a.xlf", data, "fr", "en")
    assert (english.language, english.segments) == ("en", [])


def test_studio_paragraphs_are_paired_by_sentence():
    def marked(texts):
        return " ".join(f'<mrk mtype="seg" mid="{n}">{text}</mrk>' for n, text in enumerate(texts))

    sources, targets = zip(*PAIRS, strict=True)
    revised = targets[0].replace("rotor", '<mrk mtype="x-sdl-deleted">moteur</mrk><mrk mtype="x-sdl-added">rotor</mrk>')
    unit = (
        f"<trans-unit><source>{' '.join(sources)}</source><seg-source>{marked(sources)}</seg-source>"
        f"<target>{marked([revised, *targets[1:]])}</target>"
        '<sdl:seg-defs><sdl:seg id="2" conf="Draft" origin="tm" percent="75"/></sdl:seg-defs></trans-unit>'
    )
    assert pairs("a.sdlxliff", xliff(unit)) == PAIRS[:2]


def test_po_plurals_shortcuts_and_entries_that_are_not_translations():
    more = (
        f'#, fuzzy\nmsgid "{ALONE}"\nmsgstr "Brouillon"\n\n#~ msgid "Old"\n#~ msgstr "Ancien"\n\n'
        'msgid "%d blade"\nmsgid_plural "%d blades"\nmsgstr[0] "%d pale"\nmsgstr[1] "%d pales"\n'
    )
    data = po([("_Open", "O_uvrir"), ("Sa&ve R&D", "&Enregistrer R&D")], more=more)
    expected = [("Open", "Ouvrir"), ("Save R&D", "Enregistrer R&D"), ("blade", "pale"), ("blades", "pales")]
    assert pairs("a.po", data) == expected


def test_a_broken_po_file_is_named_with_the_line():
    (found,) = read_documents("a.po", po(PAIRS[:1], more="what is this\n"), "fr")
    assert str(found) == "a.po: It is not a valid PO file, at line 7."


def test_a_memory_stored_by_the_first_release_is_recognised():
    """The stored text held every segment, a line each."""
    tidy = side("a.tmx", tmx(PAIRS), "fr")
    assert (tidy.text, tidy.former_digest) == ("\n".join(text for _, text in PAIRS), "")

    stored = Document("a.tmx", "fr", "\n".join(text for _, text in UNTIDY if text))
    untidy = side("a.tmx", tmx(UNTIDY), "fr")
    assert untidy.former_digest == stored.digest != untidy.digest
    placed = untidy.segments_in(stored.text)
    assert [stored.text[start:end] for _, start, end in placed] == [text for _, text in PAIRS]
    assert [one.unit for one in placed] == [one.unit for one in untidy.segments]


@pytest.mark.parametrize("name", ["a.tmx", "a.xlf", "a.po", "bare.csv"])
def test_units_count_against_the_limit_on_entries(monkeypatch, name):
    monkeypatch.setenv("BILEX_MAX_ENTRIES", "2")
    assert "BILEX_MAX_ENTRIES" in str(next(read_documents(name, FILES[name], "fr")))


NOISE = st.text(st.sampled_from("ab é-\n\t\xad\u2028\u0301ﬁ<>&%{}"), max_size=12)


@given(st.lists(st.tuples(NOISE, NOISE), min_size=1, max_size=6))
def test_segments_stay_with_their_units(noise):
    units = [(f"source{n} {escape(a)}", f"cible{n} {escape(b)}") for n, (a, b) in enumerate(noise)]
    found = pairs("a.tmx", tmx(units))
    assert [(a.split()[0], b.split()[0]) for a, b in found] == [(f"source{n}", f"cible{n}") for n in range(len(units))]
    assert [a for a, _ in found] == side("a.tmx", tmx(units), "en").text.split("\n")
