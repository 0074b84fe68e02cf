import pytest

from extraction.pipeline import select_terms
from extraction.spelling import squash
from extraction.terms.phrases import look_up

TEXTS = {
    "fr": "Les turbines radiales tournent. On monte des chevaux craintifs. Il tient les rênes de filet longues. "
    "Le mors est doux. Les droits de vote sont égaux. Il exécute des demi-arrêts. Les processus lents durent. "
    "Il règle les angles des pales. Les nouveaux équipements arrivent. L'hélice principale tourne.",
    "en": "The preliminary rulings were late. They defend human rights. The proceeds were seized. "
    "Short-Term Storage\nThey study the forms of corruption. The European Central Bank met in a central town. "
    "It paid the Iraqi officials. The analysis was long.",
    "de": "Der elektrische Strom fließt. Mit den hohen Türmen steigt der Ertrag. Das Netz wächst. "
    "Die Last des öffentlichen Netzes steigt. Er rechnet mit den anfallenden Kosten. Die Betriebsdaten fehlen. "
    "Sie bauen einen Turm. Der Strom ist teuer, und er misst den Strom.",
}


@pytest.mark.parametrize(
    ("code", "written", "cited"),
    [
        ("fr", "turbines radiales", "turbine radiale"),
        ("fr", "chevaux craintifs", "cheval craintif"),
        ("fr", "angles des pales", "angle des pales"),
        ("fr", "demi-arrêts", "demi-arrêt"),
        ("fr", "processus lents", "processus lent"),
        ("fr", "nouveaux équipements", "nouvel équipement"),
        ("fr", "mors", "mors"),
        ("fr", "droits de vote", "droits de vote"),
        ("en", "preliminary rulings", "preliminary ruling"),
        ("en", "forms of corruption", "form of corruption"),
        ("en", "human rights", "human rights"),
        ("en", "proceeds", "proceeds"),
        ("en", "analysis", "analysis"),
        ("en", "short-term", "short-term"),
        ("en", "iraqi officials", "Iraqi official"),
        ("en", "european central bank", "European Central Bank"),
        ("de", "elektrische Strom", "elektrischer Strom"),
        ("de", "hohen Türmen", "hoher Turm"),
        ("de", "öffentlichen Netzes", "öffentliches Netz"),
        ("de", "anfallenden Kosten", "anfallende Kosten"),
        ("de", "Betriebsdaten", "Betriebsdaten"),
    ],
)
def test_terms_are_in_their_citation_form(index, code, written, cited):
    found = index(code, TEXTS[code])
    term = look_up(found, written)
    assert term.text == cited
    assert look_up(found, cited) == term


def test_a_habit_of_the_plural_is_kept(index):
    sentences = [f"Le pays {n} soutient les énergies renouvelables depuis {'très ' * n}longtemps." for n in range(26)]
    assert "énergies renouvelables" in index("fr", " ".join(sentences)).texts
    assert "énergie renouvelable" in index("fr", " ".join(sentences[:5])).texts


def test_a_phrase_that_is_no_unit_is_cited_too(index):
    found = index("en", "They compared the costs of repair of the towers of steel.")
    term = look_up(found, "costs of repair of the towers")
    assert (term.unit, term.text) == (None, "cost of repair of the towers")


def test_a_listed_term_owns_its_text_and_keeps_its_usual_spelling(samples):
    """Decisions are filed under spellings, and 1.0.0 showed a term as the corpus spells it."""
    source = samples().source
    unwritten = [term for term in select_terms(source, 5000).terms if term.text not in term.forms and term.length > 1]
    assert len(unwritten) > 50
    for term in unwritten:
        own = source.spellings_by_unit[term.unit]
        assert squash(term.text) in own
        assert any(squash(form) in own for form in term.forms)


def test_gender_is_known_from_determiners_adjectives_and_telling_endings(index):
    french, german = index("fr", TEXTS["fr"]).genders, index("de", TEXTS["de"]).genders
    assert [french.known(noun) for noun in ("mors", "hélice", "rotation", "angle")] == ["m", "f", "f", ""]
    assert [german.known(noun) for noun in ("Strom", "Stromnetz", "Messung", "Pegel")] == ["m", "n", "f", ""]
