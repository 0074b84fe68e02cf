"""German."""

from extraction.languages.base import Language, TermRules, VariantRule, WordFormation, pairs, senses, words
from extraction.languages.de.grammar import GRAMMAR
from extraction.languages.inflection import Inflection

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

TERM_RULES = TermRules(
    patterns=("A{1,2}N", "A?NPD?A?[NE]", "EN", "ACAN"),
    variant_rules=(
        VariantRule("coordination", "(A)CA(N)", (1, 2)),
        VariantRule("coordination", "AC(AN)", (1,)),
        VariantRule("permutation", "(N)PD?(N)", (2, 1)),
        VariantRule("modification", "A(AN|NPD?N)", (1,)),
        VariantRule("modification", "(NPD?)A(N)", (1, 2)),
    ),
    numbered_nouns=words("typ klasse phase stufe"),
    reference_headings=words("literatur literaturverzeichnis quellen quellenverzeichnis bibliographie"),
    citation_ending="e",
)

INFLECTION = Inflection(
    # The tagger's lemmas of long compounds keep or lose an ending at random. Short words would collide.
    endings=pairs("ss>ss es> en> e> s> ln>l rn>r"),
    shortest=8,
    keyed_by_lemma=True,
    spellings=(("ä", "ae"), ("ö", "oe"), ("ü", "ue"), ("ph(?=ot|on)|(?<=gra)ph", "f")),
)

FORMATION = WordFormation(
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
)

LANGUAGE = Language(
    code="de",
    name="German",
    aliases=words("german allemand allemande deutsch deu ger ドイツ語"),
    function_words=FUNCTION_WORDS,
    articles=ARTICLES,
    links=LINKS,
    capitalises_nouns=True,
    entry_noise=r"^(?:der|die|das) (?=\S+$)|,? (?:[mfn]\.|der|die|das)$",
    term_rules=TERM_RULES,
    inflection=INFLECTION,
    formation=FORMATION,
    grammar=GRAMMAR,
)
