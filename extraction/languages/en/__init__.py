"""English."""

from extraction.languages.base import Language, TermRules, VariantRule, WordFormation, pairs, senses, words
from extraction.languages.en.grammar import GRAMMAR
from extraction.languages.inflection import Inflection

ARTICLES = words("the a an")
LINKS = {"of": "of"}
FUNCTION_WORDS = words("""
    the a an of and or to in on at by for with from as into onto than that this these those which who whom whose
    what when where while why how if whether but nor not n't no so such also very too then thus hence however
    therefore there here it its they them their he him his she her we our you your i my me is are was were be been
    being am has have had having do does did will would shall should could may might must cannot other others same
    own each every any some all both either neither many much more most less least few several various only just
    even still between among through during within without about because although etc et al 's '
""")
_NOMINAL = "[ANEKG]{0,4}N"

TERM_RULES = TermRules(
    patterns=(
        _NOMINAL,
        "[ANEK]{1,2}E",
        "NG",
        "[AN]?NPD?[ANK]?[NE]",
        "[AN]C[AN]N",
    ),
    variant_rules=(
        VariantRule("coordination", "([AN])C[AN](N)", (1, 2)),
        VariantRule("coordination", "[AN]C([AN]N)", (1,)),
        VariantRule("permutation", "(N)PD?([ANK]?[NE])", (2, 1)),
        VariantRule("modification", "[AK]([ANEKG]+N)", (1,)),
        VariantRule("modification", "([AN])[AN](N)", (1, 2)),
    ),
    numbered_nouns=words("type class phase stage category grade"),
    reference_headings=words("references bibliography"),
)

INFLECTION = Inflection(
    endings=pairs("""
        ies>y sses>ss yses>ysis uses>us xes>x ches>ch shes>sh ss>ss us>us is>is s> ses>s ses>sis xes>xis
        lves>lf ives>ife ieves>ief oaves>oaf
    """),
    rare_endings=pairs("""
        men>man children>child eet>oot eeth>ooth eese>oose ice>ouse ves>f oes>o zes> ae>a i>us a>um a>on ora>us era>us
        ices>ix ices>ex
    """),
    derived_endings=pairs("ics>ically omics>ome"),  # "physics" and "dynamics" are sciences, and "ceramics" is a plural
    homographs=dict(pairs("means>means news>news corps>corps corpses>corpse leaves>leaf")),
    spellings=(
        (r"(?<=\w{3})([iy])s(e|ed|er|ing|ation)$", r"\1z\2"),
        (r"(?<=\w{3})our(?=$|al$|able$|ed$|ing$)", "or"),
        (r"(?<=\w{2}[tb])re$", "er"),
        (r"(?<=\w)ae(?=m)|^oe(?=[sd])", "e"),
        (r"(?<=\w{2}e)ll(?=ing$|ed$)", "l"),
    ),
)

FORMATION = WordFormation(
    prefixes=tuple(
        "hyper hypo anti auto inter intra multi micro macro mega kilo sub over under pre post non semi poly bio".split()
    ),
    relational_endings=pairs(
        "ical>y ical> ic>y ic> ic>e ic>es al> al>e ial> ial>y ial>e ular>le ary> ous>e ous> ed> ed>e"
    ),
    relational_nouns=dict(
        pairs("""
            cardiac>heart hepatic>liver renal>kidney pulmonary>lung gastric>stomach cerebral>brain ocular>eye
            cutaneous>skin dental>tooth solar>sun lunar>moon marine>sea aquatic>water thermal>heat urban>city
            annual>year temporal>time legal>law fiscal>tax monetary>money electrical>electricity
            electric>electricity pancreatic>pancreas arterial>artery manual>hand
        """)
    ),
    combining_forms=senses("""
        high: hyper- high; low: hypo- low; over: over- super- supra-; under: under- sub- infra-;
        against: anti- counter-; self: auto- self-; between: inter-; within: intra- endo- internal;
        not: non- un- in- im- a-; many: multi- poly- multiple; one: mono- uni- single; two: bi- two; three: tri- three;
        half: semi- hemi- half; small: micro- mini- small; large: macro- large; million: mega-; thousand: kilo-;
        before: pre-; after: post-; again: re-; equal: iso- equal; far: tele- remote; life: bio- life biological;
        water: hydro- aqua- water; air: aero- air; earth: geo- earth; heat: thermo- heat; light: photo- light;
        electricity: electro- electricity electric; ecology: eco- ecological; heart: cardio- heart;
        blood: hemo- haemo- hemato- haemato- -emia -aemia blood; nerve: neuro- nerve; liver: hepato- liver;
        kidney: nephro- kidney; stomach: gastro- stomach; lung: pneumo- lung; bone: osteo- bone;
        skin: dermato- dermo- skin; muscle: myo- muscle; vessel: angio- vaso- vessel; sugar: glyco- gluco- sugar;
        fat: lipo- fat; cell: cyto- -cyte cell; disease: patho- -pathy disease; pain: -algia pain;
        inflammation: -itis inflammation; study: -logy study; measure: -metry measurement; meter: -meter;
        treatment: -therapy treatment; removal: -ectomy removal; writing: -graphy; shape: morpho- shape
    """),
)

LANGUAGE = Language(
    code="en",
    name="English",
    aliases=words("english anglais anglaise englisch eng 英語"),
    function_words=FUNCTION_WORDS,
    articles=ARTICLES,
    links=LINKS,
    entry_noise=r"^to |^(?:the|an?) (?=\S+$)|,? (?:n\.|adj\.|v\.)$",
    term_rules=TERM_RULES,
    inflection=INFLECTION,
    formation=FORMATION,
    grammar=GRAMMAR,
)
