import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from extraction import tokens
from extraction.formats.text.layout import normalise
from extraction.languages import get_language, get_tagger, tags
from extraction.languages.kana import romanise
from extraction.messages import InputError
from extraction.pipeline import select_terms
from extraction.store import pack
from extraction.terms.examples import concordance
from extraction.terms.phrases import look_up
from extraction.terms.spotting.hashing import concatenation_hashes
from extraction.terms.units.compounds import Splitter


def variants(index):
    return {index.texts[variant]: (index.texts[base], kind) for variant, base, kind in index.variants}


def test_the_insulin_secretion_family(index):
    found = index(
        "fr",
        "La sécrétion d'insuline diminue avec l'âge. Les sécrétions d'insuline sont mesurées le matin. "
        "On étudie la sécrétion pancréatique d'insuline. Le repas stimule la sécrétion de peptide et d'insuline. "
        "La sécrétion insulinique est lente. Une hypersécrétion insulinique apparaît. La sécrétion d'insuline reprend.",
    )
    base = "sécrétion d'insuline"
    assert found.forms[found.find(base)] == {base: 2, "sécrétions d'insuline": 1}
    assert (
        variants(found).items()
        >= {
            "sécrétion pancréatique d'insuline": (base, "modification"),
            "sécrétion de peptide et d'insuline": (base, "coordination"),
            "sécrétion insulinique": (base, "relational adjective"),
            "hypersécrétion insulinique": (base, "prefix"),
        }.items()
    )


def test_japanese_compounds_particles_and_widths(index):
    found = index(
        "ja",
        "インスリン分泌が低下する。ｲﾝｽﾘﾝ分泌を調べる。インスリン分泌能力は重要だ。インスリンの分泌が増える。インシュリン分泌も測る。",
    )
    assert found.forms[found.find("インスリン分泌")] == {"インスリン分泌": 3, "インシュリン分泌": 1}
    assert variants(found)["インスリン分泌能力"] == ("インスリン分泌", "agglutination")
    assert variants(found)["インスリンの分泌"] == ("インスリン分泌", "permutation")


def test_a_japanese_quotation_does_not_end_its_sentence():
    assert len(list(get_tagger("ja")("彼は「血糖値が高い。注意する。」と言った。次に測る。"))) == 2


def test_german_compounds_are_split(index):
    found = index(
        "de",
        "Die Adhaesionsileusbehandlung ist schwierig. Der Adhaesionsileus ist selten. Die Behandlung dauert lange. "
        "Die Nabenhöhe wächst. Die Nabe dreht sich. Die Höhe der Nabe ist groß. Die Nabenhöhen sind verschieden.",
    )

    def pieces(text):
        return [found.texts[piece] for piece in found.pieces[found.find(text)]]

    assert pieces("Adhaesionsileusbehandlung") == ["Adhaesion", "Ileus", "Behandlung"]
    assert pieces("Nabenhöhe") == ["Nabe", "Höhe"]
    assert found.frequency[found.find("nabenhöhe")] == 2
    assert variants(found)["Höhe der Nabe"] == ("Nabenhöhe", "permutation")


def test_short_words_and_short_parts_are_not_split():
    splitter = Splitter(get_language("de"), {"wind": 9, "rad": 9, "tor": 9, "genera": 9})
    assert [splitter.split(word) for word in ("Windrad", "Generator")] == [["windrad"], ["generator"]]


@pytest.mark.parametrize(
    ("code", "text", "expected"),
    [
        ("fr", "La puissance installée augmente chaque année.", "puissance installée"),
        ("fr", "Le rotor de Darrieus tourne vite.", "rotor de Darrieus"),
        ("fr", "Les éoliennes à axe vertical sont rares.", "éolienne à axe vertical"),
        ("fr", "L'angle d'attaque reste faible.", "angle d'attaque"),
        ("fr", "Le diabète de type 2 progresse.", "diabète de type 2"),
        ("en", "The rated power is high.", "rated power"),
        ("en", "They built a three-bladed rotor.", "three-bladed rotor"),
        ("en", "We need short-term storage.", "short-term storage"),
        ("en", "This is a vertical axis wind turbine.", "vertical axis wind turbine"),
        ("en", "They measured the elec-\ntricity con-\nsumption of the\nplant.", "electricity consumption"),
        ("de", "Die installierte Leistung steigt.", "installierte Leistung"),
        ("de", "Die Drehzahl des Rotors steigt.", "Drehzahl des Rotors"),
    ],
)
def test_patterns_cope_with_real_text(index, code, text, expected):
    assert expected in index(code, text).texts


def test_terms_are_shown_as_people_write_them(index):
    found = index(
        "fr",
        "Les énergies éoliennes progressent. L'énergie éolienne est propre. Le mât de l'éolienne est haut. "
        "Le parc éolien grandit.",
    )
    assert {"énergie éolienne", "éolienne", "éolien"} <= set(found.texts)
    assert "énergie éolien" not in found.texts
    assert found.texts[found.find("ENERGIES EOLIENNES")] == "énergie éolienne"


def test_spellings_merge_and_acronyms_link(index):
    found = index(
        "en",
        "The tip speed ratio (TSR) matters. A high tip-speed ratio is noisy. The TSR is low. "
        "The gearbox failed. A gear box is heavy. The gearbox is new. "
        "Blade optimisation helps. Blade optimization is slow.",
    )
    assert [found.frequency[found.find(text)] for text in ("tip speed ratio", "gearbox", "blade optimisation")] == [
        2,
        3,
        2,
    ]
    assert variants(found)["TSR"][1] == "acronym"
    assert found.find(variants(found)["TSR"][0]) == found.find("tip speed ratio")


def test_what_is_not_prose_gives_no_terms(index):
    topics = ("turbine", "génératrice", "nacelle", "batterie")
    pages = [
        f"Annales du laboratoire côtier\nLa {topic} est décrite ici avec soin.\n{n}" for n, topic in enumerate(topics)
    ]
    found = index(
        "fr",
        "\f".join(pages)
        + "\nThe pitch control of the rotor is one of the main topics.\nPmax = rho * Cpopt * v ^ 3 / 2\n"
        "Références\nA. B., Traité des moulins anciens, vol. 2, 1998.\nC. D., Histoire des meuniers, pp. 3-9, 2001.",
    )
    assert set(topics) <= set(found.texts)
    assert [
        text for text in ("laboratoire", "pitch", "Cpopt", "moulins", "meuniers") if found.find(text) is not None
    ] == []


def test_termhood_prefers_whole_specific_terms(samples):
    found = samples().source
    place = {found.texts[unit]: rank for rank, unit in enumerate(found.ranked().tolist())}
    assert max(place["insuline"], place["index glycémique"]) < 60 < min(place["jour"], place["exemple"])
    assert place["diabète de type 2"] < 200
    assert "diabète de type" not in place


def test_c_value_and_spread_by_hand(index):
    found = index(
        "en", "The wind turbine blade broke. A wind turbine blade fell.", "The wind turbine is tall.", "Rain fell."
    )
    unit = found.find("wind turbine")
    # Three occurrences, two of them in its one container: log2(2 + 1) * (3 - 2 / 1).
    assert np.expm1(found.measures["c_value"][unit]) == pytest.approx(np.log2(3), rel=1e-5)
    assert found.measures["spread"][unit] == pytest.approx(2 / 3)


def test_any_phrase_can_be_asked_for(index):
    found = index("fr", "Le rotor reste face au vent et tourne. Il tourne très vite. Ils tournent très vite.")
    before = pack(found.to_record())
    asked = ["Tourne très vite", "vent et tourne", "très lentement", "tourne il", "otor"]
    terms = [look_up(found, text) for text in asked]
    assert [term and term.text for term in terms] == ["tourne très vite", "vent et tourne", None, None, None]
    assert pack(found.to_record()) == before


def test_the_stop_list_makes_room(samples):
    source = samples().source
    best = select_terms(source, 11).terms
    assert select_terms(source, 10, stop=[best[0].text.upper()]).terms == best[1:]


def test_two_units_written_alike_are_selected_once(index):
    found = index(
        "de", "Die Windenergie-Nutzung steigt. Die Windenergienutzung ist teuer. Die Windenergienutzung hilft."
    )
    assert {"Windenergie-Nutzung", "Windenergienutzung"} <= set(found.texts)
    assert [term.text for term in select_terms(found, 20).terms if "utzung" in term.text] == ["Windenergienutzung"]


def test_prose_comes_before_a_table_of_contents(index):
    texts = ["1.2 Wind turbines, towers, blades, hubs: 14", "The wind turbine stands on the top of a hill."]
    found = index("en", *texts)
    sentences = {number: text for number, _, text in concordance.sentences(found, zip("ab", texts, strict=True))}
    (flat,) = concordance.examples(found, [look_up(found, "wind turbine")])
    assert [sentences[number] for number in flat[::3]] == texts[::-1]


def test_examples_point_at_the_term(index):
    texts = ["Rain fell.\nThe Wind Turbines stood still.", "A wind turbine, and another wind turbine."]
    found = index("en", *texts)
    sentences = {number: text for number, _, text in concordance.sentences(found, zip("ab", texts, strict=True))}
    (flat,) = concordance.examples(found, [look_up(found, "wind turbine")])
    assert sorted(sentences[n][start:end] for n, start, end in np.reshape(flat, (-1, 3))) == [
        "Wind Turbines",
        "wind turbine",
    ]


def test_text_without_words_is_refused(index):
    with pytest.raises(InputError, match="no English words"):
        index("en", "1 2 3 of the")


def test_katakana_is_read_aloud():
    assert [romanise(word) for word in ("テキスト", "ファイル", "セクション", "ボックス")] == [
        "tekisuto",
        "fairu",
        "sekushon",
        "bokusu",
    ]


def test_pattern_names():
    assert [tags.describe(letters) for letters in ("NPDN", "KN", "K")] == ["N Prep N", "Adj N", "Adj"]


@given(st.text("ab .\n。", max_size=200))
def test_chunks_cover_the_text(text):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tokens, "CHUNK_CHARACTERS", 16)
        parts = list(tokens.chunks(text))
    assert "".join(chunk for _, chunk in parts) == text
    assert all(0 < len(chunk) <= 16 and text.startswith(chunk, offset) for offset, chunk in parts)


@given(st.text(max_size=80), st.sampled_from(["fr", "en", "de", "ja"]))
def test_any_text_is_tagged_into_ordered_spans(text, code):
    language = get_language(code)
    text = normalise(text)
    found = tokens.tag(text, language)
    assert [found.strings[form] for form in found.form] == [
        text[a:b] for a, b in zip(found.start, found.end, strict=True)
    ]
    assert (found.start[1:] >= found.end[:-1]).all()


@given(st.lists(st.text("ab", max_size=3), min_size=2, max_size=6))
def test_span_hashes_are_equal_when_the_text_is(strings):
    first, last = np.triu_indices(len(strings))
    hashes = concatenation_hashes(strings, np.arange(len(strings)), first, last).tolist()
    texts = ["".join(strings[a : b + 1]) for a, b in zip(first, last, strict=True)]
    assert len(set(hashes)) == len(set(texts)) == len(set(zip(hashes, texts, strict=True)))
