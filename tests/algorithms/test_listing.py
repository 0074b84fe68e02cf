"""What a terminologist should not find in the list: misspellings, fragments, loose acronyms and invented forms."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from extraction.languages import get_language, tags
from extraction.spelling import squash
from extraction.terms.phrases import look_up
from extraction.terms.spotting.misspellings import corrections


def repeated(sentence, times):
    """Each copy differs a little, since a line that a document repeats is masked."""
    return " ".join(sentence.replace(".", f"{' ,' * number}.") for number in range(times)) + " "


def test_a_rare_misspelling_is_a_form_of_the_frequent_unit(index):
    slips = "They treat atrial fibrilation. They saw ventricular fibrilation in the ward."
    found = index("en", repeated("They study atrial fibrillation.", 8) + slips)
    assert not [text for text in found.texts if "fibrilation" in text]
    term = look_up(found, "atrial fibrilation")
    assert (term.text, dict(term.forms)) == ("atrial fibrillation", {"atrial fibrillation": 8, "atrial fibrilation": 1})
    assert squash("atrial fibrilation") in found.spellings_by_unit[term.unit]  # so an old decision is still found
    assert look_up(found, "ventricular fibrilation").text == "ventricular fibrillation"
    assert look_up(found, "fibrilation in the ward").text == "fibrillation in the ward"  # which is no unit


@pytest.mark.parametrize(
    ("code", "rare", "frequent", "is_slip"),
    [
        ("en", "fibrilation", "fibrillation", True),
        ("en", "tachycadria", "tachycardia", True),
        ("fr", "puisssance", "puissance", True),
        ("es", "instalacion", "instalación", True),
        ("cs", "překaladu", "překladu", True),
        ("de", "leistungkurve", "leistungskurve", True),
        ("en", "dilation", "dilatation", False),
        ("en", "discreet", "discrete", False),
        ("en", "polysulfite", "polysulfate", False),
        ("en", "dessert", "desert", False),
        ("fr", "governance", "gouvernance", False),
    ],
)
def test_only_a_slip_that_is_no_word_is_corrected(code, rare, frequent, is_slip):
    language = get_language(code)
    assert corrections({rare: 1, frequent: 5}, language) == ({rare: frequent} if is_slip else {})
    assert corrections({rare: 4, frequent: 5}, language) == {}


@settings(max_examples=100, deadline=None, derandomize=True)
@given(st.dictionaries(st.text("qz", min_size=6, max_size=7), st.sampled_from([1, 5, 30]), max_size=12))
def test_a_correction_is_a_far_commoner_word_that_is_not_corrected_itself(counts):
    found = corrections(counts, get_language("en"))
    assert all(counts[right] >= 4 * counts[wrong] and right not in found for wrong, right in found.items())


@pytest.mark.parametrize(
    ("code", "text", "short", "long"),
    [
        ("en", "They have chronic heart failure (HF). HF is common.", "HF", "heart failure"),
        ("en", "They have HF (heart failure) at home.", "HF", "heart failure"),
        ("en", "We studied wind farms (WFs; n = 3). The WFs grew.", "WF", "wind farm"),
        ("en", "The internal rate of return [IRR] is low.", "IRR", "internal rate of return"),
        ("en", "The IRR (internal rate of return) is low.", "IRR", "internal rate of return"),
        ("en", "They made an electrocardiogram (ECG) at once.", "ECG", "electrocardiogram"),
        ("en", "We measured B-type natriuretic peptide (BNP).", "BNP", "b-type natriuretic peptide"),
        ("fr", "Il a une insuffisance cardiaque (IC). L'IC est grave.", "IC", "insuffisance cardiaque"),
        ("fr", "Il a une modulation de largeur d'impulsion (MLI).", "MLI", "modulation de largeur d'impulsion"),
        ("de", "Die Windenergieanlage (WEA) steht im Meer.", "WEA", "windenergieanlage"),
        ("ru", "Это сердечная недостаточность (СН).", "СН", "сердечная недостаточность"),
    ],
)
def test_an_acronym_is_a_variant_of_its_long_form(index, code, text, short, long):
    found = index(code, text)
    links = [(found.texts[one], found.texts[base].lower()) for one, base, kind in found.variants if kind == "acronym"]
    assert links == [(short, long)]
    assert found.acronyms.long_forms[squash(short)].text.lower() == long
    assert found.acronyms.short_form(look_up(found, long)) == short


def test_a_long_form_need_not_be_a_unit_but_must_spell_its_acronym(index):
    text = "It is heart failure with preserved ejection fraction (HFpEF). We use information (IR) and a test (ANOVA)."
    long_forms = index("en", text).acronyms.long_forms
    assert {short: term.text for short, term in long_forms.items()} == {
        "hfpef": "heart failure with preserved ejection fraction"
    }


def test_a_term_that_is_only_used_in_the_plural_is_cited_so(index):
    care = repeated("Il reçoit des soins médicaux.", 3)
    patients = repeated("On suit 40 patients diabétiques.", 3)
    assert {"soins médicaux", "patient diabétique"} <= set(index("fr", care + patients).texts)
    rule = "A rule applies. The rule is clear. "
    assert "rules of procedure" in index("en", rule + repeated("It adopts the rules of procedure.", 9)).texts


def test_a_term_that_is_seldom_or_not_always_in_the_plural_is_cited_in_the_singular(index):
    assert "soin médical" in index("fr", repeated("Il reçoit des soins médicaux.", 2)).texts
    text = repeated("It adopts the rules of procedure.", 9) + "It is a rule of procedure."
    assert "rule of procedure" in index("en", text).texts


@pytest.mark.parametrize(
    ("code", "text", "cited", "wrong"),
    [
        ("pt", "O betacoronavírus circula. É um novo betacoronavírus.", "betacoronavírus", "betacoronavíru"),
        ("en", "They ride the renvers.", "renvers", "renver"),
        ("en", "They adopt the acquis.", "acquis", "acqui"),
        ("es", "Se abren las electroválvulas.", "electroválvula", "electroválvulas"),
        ("cs", "Měříme to pro latenci.", "latence", "latenec"),
        ("cs", "Je to pro lingvistické anotace.", "lingvistická anotace", "lingvistické anotace"),
        ("cs", "Je to neuronová síť. Máme hlubokou síť.", "hluboká síť", "hluboký síť"),
    ],
)
def test_a_citation_form_is_a_real_form(index, code, text, cited, wrong):
    texts = index(code, text).texts
    assert cited in texts
    assert wrong not in texts


def test_a_phrase_that_always_ends_inside_another_is_no_unit(index):
    found = index("en", repeated("It is a vertical wind turbine.", 3) + repeated("We see the wind turbine.", 3))
    assert "vertical wind" not in found.texts
    assert {"vertical wind turbine", "wind turbine"} <= set(found.texts)
    assert look_up(found, "vertical wind").frequency == 3


def test_an_english_title_gives_no_terms_of_another_language(index):
    texts = index("es", "La turbina gira.\nVariable speed wind turbine power control\nEl software falla.").texts
    assert {"turbina", "software"} <= set(texts)
    assert not {"speed", "turbine"} & set(texts)


@pytest.mark.parametrize(
    ("code", "text", "word"),
    [("cs", "Je to jazykově bohatý text.", "jazykově"), ("fr", "Il va de latéralement à droit.", "latéralement")],
)
def test_an_adverb_is_no_noun(index, code, text, word):
    assert look_up(index(code, text), word).word_class == tags.ADVERB
