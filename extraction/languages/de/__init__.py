"""German."""

from collections.abc import Iterator
from functools import cache

from extraction.languages import tags
from extraction.languages.base import Language, Tagger, Token, VariantRule, pairs, senses, words
from extraction.languages.de.grammar import GRAMMAR
from extraction.languages.hanta import HantaModel
from extraction.languages.segmenter import Segmenter, is_word

SEGMENTER = Segmenter(abbreviations=words("abb abs bzw ca dr etc evtl gem ggf inkl kap nr prof tab usw vgl al bspw"))
ARTICLES = words("die das den dem")
# The genitive articles link two nouns as a preposition does: "Drehzahl des Rotors".
LINKS = dict(pairs("der>von des>von von>von vom>von für>für mit>mit zur>zu zum>zu aus>aus im>in am>an"))
FUNCTION_WORDS = words("""
    der die das den dem des ein eine einer eines einem einen und oder von vom für mit zu zur zum aus in im an am
    auf bei beim durch nach über unter vor um als wie auch nicht nur noch so dass daß da wenn aber sowie bzw sich
    es er sie wir ich man ist sind war waren sein wird werden wurde wurden hat haben kann können muss müssen soll
    sollen dies diese dieser dieses diesem diesen andere anderen anderer alle allen sehr mehr hier dabei damit
    jedoch bereits etwa ca
""")
_BY_LABEL = {
    "NN": tags.NOUN,
    "NNA": tags.NOUN,
    "NNI": tags.NOUN,
    "NE": tags.NAME,
    "FM": tags.NAME,
    "ADJ(A)": tags.ADJECTIVE,
    "ADJ(D)": tags.ADJECTIVE,
    "CARD": tags.NUMBER,
}
_LONGEST_WORD = 60  # the analyser's time grows with the square of the length


def load_tagger() -> Tagger:
    model = HantaModel("morphmodel_ger.pgz")

    @cache
    def last_part(form: str) -> str:
        """What stands for a word in tagging: a compound inflects as its last part, which the model knows."""
        if not is_word(form):
            return "1" if form[0].isdigit() else form[-_LONGEST_WORD:]
        if form[0].isupper() and not model.knows(form.lower()):
            for end in (form[cut:].lower() for cut in range(3, len(form) - 3)):
                if model.knows(end) and model.likeliest_label(end.capitalize()) == "NN":
                    return end.capitalize()
        return form[-_LONGEST_WORD:]

    @cache
    def interpret(form: str, label: str) -> tuple[str, str]:
        word = form.lower()
        if closed := LANGUAGE.closed_class(word, ("und", "oder")):
            return word, closed
        if len(word) > _LONGEST_WORD:
            return word, tags.NUMBER if word[0].isdigit() else tags.BREAK
        tag = tags.VERB if label.startswith("VV") else _BY_LABEL.get(label, tags.FUNCTION)
        if tag in (tags.FUNCTION, tags.NUMBER, tags.NAME):
            return word, tag
        end = last_part(form)
        return word[: -len(end)] + model.lemma(end, label).lower(), tag

    def tag(text: str) -> Iterator[list[Token]]:
        for spans in SEGMENTER.sentences(text):
            forms = [text[start:end] for start, end in spans]
            labels = model.labels([last_part(form) for form in forms])
            yield [
                Token(*span, *interpret(form, label)) for span, form, label in zip(spans, forms, labels, strict=True)
            ]

    return tag


LANGUAGE = Language(
    code="de",
    name="German",
    aliases=words("german allemand allemande deutsch deu ger ドイツ語"),
    requires=(("HanTa",),),
    load_tagger=load_tagger,
    patterns=("A{1,2}N", "A?NPD?A?[NE]", "EN", "ACAN"),
    variant_rules=(
        VariantRule("coordination", "(A)CA(N)", (1, 2)),
        VariantRule("coordination", "AC(AN)", (1,)),
        VariantRule("permutation", "(N)PD?(N)", (2, 1)),
        VariantRule("modification", "A(AN|NPD?N)", (1,)),
        VariantRule("modification", "(NPD?)A(N)", (1, 2)),
    ),
    function_words=FUNCTION_WORDS,
    grammar=GRAMMAR,
    articles=ARTICLES,
    links=LINKS,
    capitalises_nouns=True,
    # The tagger's lemmas of long compounds keep or lose an ending at random. Short words would collide.
    inflections=pairs("ss>ss es> en> e> s> ln>l rn>r"),
    shortest_inflected=8,
    keyed_by_lemma=True,
    spellings=(("ä", "ae"), ("ö", "oe"), ("ü", "ue"), ("ph(?=ot|on)|(?<=gra)ph", "f")),
    citation_ending="e",
    numbered_nouns=words("typ klasse phase stufe"),
    prefixes=tuple("hyper hypo anti inter multi mikro makro mega kilo über unter nicht".split()),
    relational_endings=pairs("isch> isch>ie isch>e isch>ik lich> lich>e al> ell>e"),
    combining_forms=senses("""
        high: hyper- hoch; low: hypo- niedrig; over: über-; under: unter- sub-; against: anti- gegen-;
        self: auto- selbst-; between: inter- zwischen-; within: intra- endo- innen-; not: nicht- un- in- a-;
        many: multi- poly- mehr-; one: mono-; two: bi- zwei; three: tri- drei;
        half: semi- halb-; small: mikro- mini- klein;
        large: makro- groß; million: mega-; thousand: kilo-; before: prä- vor-; after: post- nach-;
        again: re- wieder-; equal: iso- gleich; far: tele- fern-; life: bio- leben; water: hydro- wasser;
        air: aero- luft; earth: geo- erde; heat: thermo- wärme; light: photo- foto- licht;
        electricity: elektro- elektrisch; ecology: öko- ökologisch; heart: kardio- herz;
        blood: hämo- hämato- -ämie blut; nerve: neuro- nerv; liver: hepato- leber; kidney: nephro- niere;
        stomach: gastro- magen; lung: pneumo- lunge; bone: osteo- knochen; skin: dermato- haut;
        muscle: myo- muskel; vessel: angio- vaso- gefäß; sugar: glyko- gluko- zucker; fat: lipo- fett;
        cell: zyto- -zyt zelle; disease: patho- -pathie krankheit; pain: -algie schmerz;
        inflammation: -itis entzündung; study: -logie lehre; measure: -metrie messung; meter: -meter;
        treatment: -therapie behandlung; removal: -ektomie entfernung; writing: -graphie; shape: morpho- form
    """),
    compound_links=("", "s", "n", "en", "es", "e", "er"),
    compound_boundary=r"(ung|heit|keit|schaft|ät|aet|ion|äten|aeten|osen)s",
    reference_headings=words("literatur literaturverzeichnis quellen quellenverzeichnis bibliographie"),
    entry_noise=r"^(?:der|die|das) (?=\S+$)|,? (?:[mfn]\.|der|die|das)$",
)
