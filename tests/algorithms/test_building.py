"""Translations that the target corpus lacks. The texts are model-written."""

from dataclasses import replace

import pytest

from extraction.alignment import methods
from extraction.alignment.combined.scoring import Scorer
from extraction.alignment.combined.training import train
from extraction.alignment.options import Options
from extraction.alignment.pairs import UNDECIDED, Decisions
from extraction.alignment.task import Knowledge, Task
from extraction.formats.termbases.skos import Thesaurus
from extraction.terms.phrases import as_term, look_up
from tests.server import SAMPLES

TEXTS = {
    "fr": """
        La machine synchrone tourne vite. Le courant rotorique est faible. Le rotor est lourd. On mesure la hauteur
        du moyeu. Le pompage est lent. La pompe est neuve. Une électrolyse sépare les gaz. Le nombre de Reynolds est
        grand. On injecte 30 kWh par jour. Le système de stockage à court terme est utile. La pompe à chaleur (PAC)
        est chère. La PAC est efficace. Une appendicectomie est simple. Le réglage primaire de la tension est
        rapide. Le garrot est haut. On règle la longueur de la chaîne.
    """,
    "en": """
        The green energy is cheap. We measure the oil pressure. The hub height is low. A high voltage is dangerous.
        The electric charge is small. The pump is old. The oil is hot. The heat is dry. The asynchronous machine is
        common. The tower is tall. The tower shadow is long. A 10-meter circle is small. The water heater is new.
        The nominal power is low.
    """,
    "de": """
        Die Nabe ist schwer. Die Höhe der Anlage ist groß. Das Netz ist stabil. Die Leistung steigt. Der Strom
        fließt. Eine Spannung liegt an.
    """,
    "ja": "高さを測る。圧力が上がる。水は冷たい。",
}
OTHER_FRENCH = """
    Une énergie propre existe. Le moteur à essence est vieux. La pompe à essence fuit. L'axe vertical tourne. Le mur
    est haut. On voit la tension.
"""
FRENCH_ENGLISH = """machine:machine synchrone:synchronous courant:current rotor:rotor hauteur:height moyeu:hub
    pomper:pump pompe:pump nombre:number système:system stockage:storage court:short terme:term chaleur:heat
    réglage:control primaire:primary tension:voltage énergie:energy vert:green huile:oil pression:pressure haut:high
    électrique:electric charge:charge cercle:circle mètre:meter longueur:length"""


def pairs_in(text):
    return [tuple(pair.split(":")) for pair in text.split()]


@pytest.fixture(scope="module")
def task_for(index, store):
    def task(source, target, pairs=None, **options):
        if pairs is None:
            pairs = [pair[:: 1 if source == "fr" else -1] for pair in pairs_in(FRENCH_ENGLISH)]
        texts = (source, TEXTS[source]), (target, OTHER_FRENCH if target == "fr" else TEXTS[target])
        sides = [index(code, " ".join(text.split())) for code, text in texts]
        return Task(*sides, Knowledge({"d": pairs}), Options(encoder=False, **options), store)

    return task


def ranked(task, text, decisions=UNDECIDED):
    (found,) = methods.build(task, decisions).rank([look_up(task.source, text)])
    return found


@pytest.mark.parametrize(
    ("codes", "term", "translation", "reason"),
    [
        ("fr-en", "longueur", "length", "Listed in d"),
        ("fr-en", "machine synchrone", "synchronous machine", "Built from its parts: machine → machine, synchrone →"),
        ("fr-en", "courant rotorique", "rotor current", "Built from its parts"),
        ("fr-en", "nombre de Reynolds", "Reynolds number", "Built from its parts"),
        ("fr-en", "système de stockage à court terme", "short term storage system", "Built from its parts"),
        ("fr-en", "réglage primaire de la tension", "primary voltage control", "Built from its parts"),
        ("fr-en", "pompage", "pumping", "Formed from pump, which translates pomper"),
        ("fr-en", "électrolyse", "electrolysis", "Rewritten letter by letter"),
        ("fr-en", "appendicectomie", "appendicectomy", "A guess: no document, dictionary or word list has"),
        ("fr-en", "kWh", "kWh", "A name, code or symbol"),
        ("fr-en", "PAC", "heat pump", "Through the long form: pompe à chaleur → heat pump"),
        ("en-fr", "green energy", "énergie verte", "Built from its parts"),
        ("en-fr", "oil pressure", "pression d'huile", "Built from its parts"),
        ("en-fr", "high voltage", "haute tension", "Built from its parts"),
        ("en-fr", "10-meter circle", "cercle de 10 mètres", "Built from its parts"),
    ],
)
def test_what_the_corpus_lacks_comes_first_and_says_how(task_for, codes, term, translation, reason):
    best = ranked(task_for(*codes.split("-")), term)[0]
    assert (best.text, best.is_attested) == (translation, False)
    assert str(best.reasons[0]).startswith(reason)


@pytest.mark.parametrize(
    ("target", "pairs", "term", "translation"),
    [
        ("de", "hub:Nabe height:Höhe", "hub height", "Nabenhöhe"),
        ("de", "electric:elektrisch charge:Ladung", "electric charge", "elektrische Ladung"),
        ("de", "green:grün energy:Strom", "green energy", "grüner Strom"),
        ("de", "oil:Leistung pressure:Netz", "oil pressure", "Leistungsnetz"),
        ("ja", "oil:水 pressure:圧力", "oil pressure", "水圧力"),
    ],
)
def test_german_and_japanese_are_built_by_their_own_rules(task_for, target, pairs, term, translation):
    assert ranked(task_for("en", target, pairs_in(pairs)), term)[0].text == translation


def test_the_corpus_votes_on_the_linking_word(task_for):
    for translation, expected in (("essence", "chauffage à essence"), ("eau", "chauffage d'eau")):
        task = task_for("en", "fr", [("water", translation), ("heater", "chauffage")])
        assert ranked(task, "water heater")[0].text == expected


def test_a_built_candidate_names_the_parts_that_the_corpus_has(task_for):
    best = ranked(task_for("fr", "en"), "machine synchrone")[0]
    assert [(part.text, part.frequency) for part in best.parts] == [("machine", 1)]


def test_a_candidate_that_drops_a_word_is_marked_down(task_for):
    task = task_for("fr", "en")
    *_, scored = Scorer(train(task)).score([look_up(task.source, "machine synchrone")])
    pairs = scored.shortlist.pairs
    values = {feature.name: column for feature, column in scored.shortlist.values.items()}
    place = {pairs.targets[column].text: place for place, column in enumerate(pairs.column)}
    assert values["only_head"][place["machine"]] > 0.5 and values["word_dropped"][place["machine"]] > 0.5
    assert values["word_added"][place["asynchronous machine"]] > 0.5
    assert not any(values[name][place["synchronous machine"]] for name in ("only_head", "word_dropped", "word_added"))


def test_accepting_a_word_improves_its_phrases(task_for):
    task = task_for("en", "fr")
    assert "ombre de mât" not in [one.text for one in ranked(task, "tower shadow")]
    decisions = Decisions(accepted=(("tower", "mât"), ("shadow", "ombre")))
    assert ranked(task, "tower shadow", decisions)[0].text == "ombre de mât"
    rejected = replace(decisions, rejected=(("tower shadows", "ombres du mât"),))
    last = ranked(task, "tower shadow", rejected)[-1]
    assert (last.text, last.confidence) == ("ombres du mât", 0)


def test_a_thesaurus_label_is_proposed(task_for):
    task = task_for("fr", "en")
    thesaurus = Thesaurus({"a": {"fr": ["garrot"], "en": ["withers"]}})
    best = ranked(replace(task, knowledge=replace(task.knowledge, thesaurus=thesaurus)), "garrot")[0]
    assert (best.text, str(best.reasons[0])) == ("withers", "A label of the same concept in the thesaurus")


def test_a_listed_translation_keeps_a_place_among_likelier_ones(samples):
    task = samples({"thesaurus": Thesaurus({"a": {"fr": ["insuline"], "en": ["islet secretion product"]}})})
    found = ranked(task, "insuline")
    assert (len(found), found[0].text) == (20, "insulin")
    assert "islet secretion product" in [one.text for one in found]


def test_building_can_be_turned_off(task_for):
    found = ranked(task_for("fr", "en", build=False), "machine synchrone")
    assert len(found) == 20
    assert all(one.is_attested and one.confidence < 0.5 for one in found)


def test_with_no_dictionary_the_corpora_teach_the_rewriting(samples, index):
    task = samples({"dictionaries": {}}, encoder=False)
    texts = [path.read_text() for path in sorted((SAMPLES / "fr").iterdir())]
    task = replace(task, source=index("fr", *texts, "La viscosité est grande. On mesure la viscosité."))
    assert ranked(task, "viscosité")[0].text == "viscosity"


def test_participles_and_gerunds_are_terms_of_their_own(index):
    found = index(
        "en", "The braking torque is high. They brake late. The brake is hot. He collects it. A collected trot."
    )
    assert len({found.find(text) for text in ("braking", "brake", "collected", "collects")}) == 4


def test_gender_and_agreement(index):
    words = index(
        "fr", "Le groupe tourne. Le groupe est gros. On voit l'arbre principal. La main est ferme."
    ).morphology
    nouns = ("groupe", "arbre", "main", "tension", "calage")
    assert [words.gender(noun) for noun in nouns] == ["m", "m", "f", "f", "m"]
    adjectives = ("éolien", "actif", "moteur", "bas", "complet", "net", "électrique")
    assert [words.agreeing(adjective, "f") for adjective in adjectives] == [
        "éolienne", "active", "motrice", "basse", "complète", "nette", "électrique"
    ]  # fmt: skip


def test_the_quick_search_finds_what_the_full_one_does(samples):
    index = samples().target
    forms = [index.tokens.strings[form] for form in index.tokens.form[:900]]
    phrases = [" ".join(forms[start : start + size]) for start in range(0, 890, 3) for size in (1, 2, 3)]
    phrases = [text for text in phrases if all(index.find(word) is not None for word in text.split())]
    found = {text for text in phrases if look_up(index, text, loosely=False)}
    assert len(found) > 150
    assert {text for text in phrases if as_term(index, text).frequency} == found
    assert not as_term(index, "insulin meal glucose").frequency
