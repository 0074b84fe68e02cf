"""Dutch."""

from extraction.languages.base import Language, TermRules, VariantRule, WordFormation, pairs, senses, words
from extraction.languages.inflection import Inflection
from extraction.languages.nl.grammar import GRAMMAR

ARTICLES = words("de het")
LINKS = dict(pairs("van>van der>van voor>voor met>met in>in op>op aan>aan"))
FUNCTION_WORDS = words("""
    de het een der en of van voor met in op aan te ten ter bij naar om uit door over onder tot tegen tussen zonder na
    als dan dat die dit deze wat wie waar welke er hier daar niet geen ook nog al wel zo maar want omdat dus toch hij
    zij ze we wij je jij u ik men hem haar hun zich zijn z'n ons onze uw is was waren ben bent wordt worden werd werden
    heeft hebben hebt had kan kunnen kun kunt moet moeten zal zullen zou zouden mag mogen wil andere ander alle elke
    zo'n m'n zeer heel meer veel minder echter reeds eigen enz etc
""")

TERM_RULES = TermRules(
    patterns=("A{1,2}N", "A?NPD?A?[NE]", "A?[EN]N", "ACAN"),
    variant_rules=(
        VariantRule("coordination", "(A)CA(N)", (1, 2)),
        VariantRule("coordination", "AC(AN)", (1,)),
        VariantRule("permutation", "(N)PD?(N)", (2, 1)),
        VariantRule("modification", "A(AN|NN|NPD?N)", (1,)),
        VariantRule("modification", "(NPD?)A(N)", (1, 2)),
    ),
    numbered_nouns=words("type klasse fase stadium"),
    reference_headings=words("literatuur literatuurlijst referenties bronnen bibliografie"),
)

INFLECTION = Inflection(
    # Only the endings that are never part of a lemma; the tagger sees to the rest.
    endings=pairs("ingen>ing heden>heid iteiten>iteit ties>tie ines>ine ische>isch lijke>lijk"),
    keyed_by_lemma=True,
    spellings=(("ë", "e"), ("ï", "i"), ("(?<=ele)c(?=tr)|(?<=produ)c(?=t)", "k")),
)

FORMATION = WordFormation(
    prefixes=tuple("hyper hypo anti inter multi micro macro mega kilo over onder niet".split()),
    relational_endings=pairs("isch> isch>ie isch>e isch>iek lijk> elijk> aal> eel>e air>"),
    combining_forms=senses("""
        high: hyper- hoog; low: hypo- laag; over: over-; under: onder- sub-; against: anti- tegen-;
        self: auto- zelf-; between: inter- tussen-; within: intra- endo- binnen-; not: niet- on- in- a-;
        many: multi- poly- meer-; one: mono-; two: bi- twee; three: tri- drie; half: semi- half-;
        small: micro- mini- klein; large: macro- groot; million: mega-; thousand: kilo-; before: pre- voor-;
        after: post- na-; again: re- her-; equal: iso- gelijk; far: tele-; life: bio- leven; water: hydro- water;
        air: aero- lucht; earth: geo- aarde; heat: thermo- warmte; light: foto- licht;
        electricity: elektro- elektrisch; ecology: eco- ecologisch; heart: cardio- hart;
        blood: hemo- hemato- -emie bloed; nerve: neuro- zenuw; liver: hepato- lever; kidney: nefro- nier;
        stomach: gastro- maag; lung: pneumo- long; bone: osteo- bot; skin: dermato- huid; muscle: myo- spier;
        vessel: angio- vaso- vat; sugar: glyco- gluco- suiker; fat: lipo- vet; cell: cyto- -cyt cel;
        disease: patho- -pathie ziekte; pain: -algie pijn; inflammation: -itis ontsteking; study: -logie leer;
        measure: -metrie meting; meter: -meter; treatment: -therapie behandeling; removal: -ectomie verwijdering;
        writing: -grafie; shape: morfo- vorm
    """),
    compound_links=("", "s", "en", "e", "n"),
    short_parts="(?!ver|ont|her|ing|sel|[dglt]en|ter)...",
    compound_boundary="(ing|heid|schap|iteit)s",
)

LANGUAGE = Language(
    code="nl",
    name="Dutch",
    aliases=words("dutch flemish néerlandais neerlandais néerlandaise niederländisch nederlands nld dut"),
    function_words=FUNCTION_WORDS,
    articles=ARTICLES,
    links=LINKS,
    letters="áéèëíïóöúü",
    code_pages=("cp1252", "mac_roman", "cp850"),
    entry_noise=r"^(?:de|het|een) (?=\S+$)|,? (?:[mvo]\.|de|het)$",
    term_rules=TERM_RULES,
    inflection=INFLECTION,
    formation=FORMATION,
    grammar=GRAMMAR,
)
