"""French."""

from extraction.languages.base import Language, TermRules, VariantRule, WordFormation, pairs, senses, words
from extraction.languages.fr.grammar import GRAMMAR
from extraction.languages.inflection import Inflection

ARTICLES = words("le la les l'")
LINKS = dict(pairs("de>de d'>de du>de des>de à>à au>à aux>à en>en par>par sur>sur sans>sans sous>sous contre>contre"))
FUNCTION_WORDS = words("""
    le la les l' un une de d' du des à au aux en par sur sans sous contre et ou pour dans avec entre vers chez
    depuis pendant selon parmi lors afin ainsi alors aussi donc mais car ni or si que qu' qui quoi dont où quand
    comme non ne n' plus moins très trop peu tant bien encore déjà toujours jamais souvent ici là ci puis enfin
    cependant toutefois néanmoins ce cet cette ces c' cela ceci ça celui celle ceux celles il ils elle elles on
    nous vous je j' tu me m' te t' se s' lui leur leurs y eux mon ma mes ta tes sa ses notre nos votre vos tout
    tous toute toutes autre autres même mêmes tel telle tels telles quel quelle quels quelles quelque quelques
    chaque chacun chacune plusieurs certain certaine certains certaines aucun aucune lequel laquelle lesquels
    lesquelles est sont être était étaient sera seront serait soit soient étant a ont avoir avait avaient aura
    ayant peut peuvent doit doivent faut lorsque lorsqu' puisque jusqu' etc cf
""")
_NOMINAL = "A?N[AKNE]{0,3}"
_COMPLEMENT = f"PD?(?:{_NOMINAL}|E{{1,2}})"

TERM_RULES = TermRules(
    patterns=(
        f"{_NOMINAL}(?:{_COMPLEMENT}){{0,2}}",
        "N[AK]C[AK]",
        "NPD?NCPD?N",
    ),
    variant_rules=(
        VariantRule("coordination", "(N)PD?NC(PD?N)", (1, 2)),
        VariantRule("coordination", "(NPD?N)CPD?N", (1,)),
        VariantRule("coordination", "(N)[AK]C([AK])", (1, 2)),
        VariantRule("coordination", "(N[AK])C[AK]", (1,)),
        VariantRule("modification", "(N)[AK]+(PD?[NE].*)", (1, 2)),
        VariantRule("modification", "(NPD?)A(N)", (1, 2)),
        VariantRule("modification", "(N[AKN]|NPD?N)[AK]", (1,)),
        VariantRule("modification", "(N)[AK]([AK])", (1, 2)),
    ),
    numbered_nouns=words("type classe phase stade catégorie grade"),
    reference_headings=words("références bibliographie webographie"),
)

INFLECTION = Inflection(
    endings=pairs("eaux>eau yaux>yau iaux>ial aux>al eux>eu ss>ss s>"),
    rare_endings=pairs("aux>ail x> yeux>oeil"),
    homographs=dict(pairs("cours>cours fonds>fonds mois>mois")),
    spellings=(("î", "i"), ("û(?=t)", "u")),
)

FORMATION = WordFormation(
    prefixes=tuple(
        "hyper hypo anti auto inter intra multi micro macro méga kilo sous sur pré post non semi poly bio".split()
    ),
    relational_endings=pairs("""
        ique>e ique>ie ique> étique>ète étique>ie atique>e aire> aire>e ulaire>le al> al>e ial> ial>e el> el>e
        nel> iel>e iel> tiel>ce if>ion ien> ien>e eux> eux>e ier> ier>e ier>et oire>ion
    """),
    relational_nouns=dict(
        pairs("""
            pondéral>poids cardiaque>cœur hépatique>foie rénal>rein pulmonaire>poumon gastrique>estomac
            cérébral>cerveau sanguin>sang osseux>os oculaire>œil cutané>peau mammaire>sein solaire>soleil
            lunaire>lune marin>mer maritime>mer terrestre>terre aérien>air aquatique>eau hydrique>eau
            thermique>chaleur lumineux>lumière sonore>son urbain>ville scolaire>école annuel>année mensuel>mois
            horaire>heure temporel>temps corporel>corps juridique>droit légal>loi fiscal>impôt monétaire>monnaie
            ferroviaire>rail forestier>forêt nocturne>nuit électrique>électricité adipeux>graisse
            pancréatique>pancréas financier>finance manuel>main vocal>voix
        """)
    ),
    combining_forms=senses("""
        high: hyper- haut élevé; low: hypo- bas faible; over: sur- supra-; under: sous- sub- infra-;
        against: anti- contre-; self: auto-; between: inter-; within: intra- endo- interne; not: non- in- im- a-;
        many: multi- poly- pluri- multiple; one: mono- uni-; two: bi- deux; three: tri- trois; half: semi- hémi- demi-;
        small: micro- mini- petit; large: macro- grand; million: méga-; thousand: kilo-; before: pré-;
        after: post-; again: re- ré-; equal: iso- égal; far: télé-; life: bio- vie biologique;
        water: hydro- aqua- eau; air: aéro- air; earth: géo- terre; heat: thermo- chaleur; light: photo- lumière;
        electricity: électro- électricité électrique; ecology: éco- écologique; heart: cardio- cœur;
        blood: hémo- hémato- -émie sang; nerve: neuro- nerf; liver: hépato- foie; kidney: néphro- rein;
        stomach: gastro- estomac; lung: pneumo- poumon; bone: ostéo- os; skin: dermato- dermo- peau;
        muscle: myo- muscle; vessel: angio- vaso- vaisseau; sugar: glyco- gluco- sucre; fat: lipo- graisse;
        cell: cyto- -cyte cellule; disease: patho- -pathie maladie; pain: -algie douleur;
        inflammation: -ite inflammation; study: -logie étude; measure: -métrie mesure; meter: -mètre;
        treatment: -thérapie traitement; removal: -ectomie ablation; writing: -graphie; shape: morpho- forme
    """),
)

LANGUAGE = Language(
    code="fr",
    name="French",
    aliases=words("french français francais française französisch fra fre フランス語 仏語"),
    function_words=FUNCTION_WORDS,
    articles=ARTICLES,
    links=LINKS,
    head_first=True,
    entry_noise=r"^(?:le|la|les|un|une) (?=\S+$)|^l'(?=\S+$)|,? (?:n\.? ?[fm]\.?(?: ?pl\.?)?|[fm]\.|adj\.|v\.)$",
    term_rules=TERM_RULES,
    inflection=INFLECTION,
    formation=FORMATION,
    grammar=GRAMMAR,
)
