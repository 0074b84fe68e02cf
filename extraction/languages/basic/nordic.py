"""Swedish, Danish, Norwegian and Icelandic."""

from extraction.languages.base import pairs
from extraction.languages.basic import orders
from extraction.languages.basic.language import basic
from extraction.languages.basic.vocabulary import WordClasses
from extraction.languages.grammar import Grammar

_WESTERN = ("cp1252", "mac_roman", "cp850")
_LEARNED = "ph>f th>t cr>kr ct>kt ca>ka"
_NEUTER = {"n": pairs("t>t isk>isk e>e >t")}  # the other nouns have the common gender, "c"

SWEDISH = basic(
    "sv",
    "Swedish suédois Schwedisch svenska",
    orders.COMPOUNDING,
    codes="swe",
    letters="åäöé",
    code_pages=_WESTERN,
    joints="av till med i genom på för utan under mot mellan och eller",
    links="av för",
    articles="en ett",
    function_words="""
        den det de dem denna detta dessa sin sitt sina dess deras vår han hon vi jag du man sig som vilken vilket vilka
        vad där här när hur att om inte men samt så då eftersom medan också även redan bara endast mycket mer mest
        mindre än alla allt varje andra annan annat samma någon något några ingen flera många sådan från vid över efter
        före enligt inom hos ur upp ut in är var vara varit blir bli har hade ha kan kunna ska skall skulle måste bör
        får finns göra två tre dock därför både
    """,
    classes=WordClasses(
        verbs="a>ade a>de a>te a>it a>er å>år era",
        adjectives="isk lig ig bar iv ell lös är >a",
        nouns="ning het tion tet",
        participles="ad|ade|nde|da",
    ),
    grammar=Grammar(
        gender_markers=dict(pairs("en>c ett>n")),
        gender_endings=pairs("ande>n ende>n ment>n eri>n um>n >c"),
        agreement={"n": pairs("t>t ad>at e>e >t")},
        compound_joints=pairs("ing>ings het>hets ion>ions tet>tets a> e> > >s"),
    ),
    compound_links=("", "s"),
    compound_boundary="(ning|het|tion|itet)s",
    learned=f"{_LEARNED} eco>eko",
    forms="not: o- icke- a-; over: över-; under: under-",
    relational="isk> isk>i isk>ik ell>",
    references="referenser litteratur källor",
    abbreviations="ex bl dvs osv kap",
)

DANISH = basic(
    "da",
    "Danish danois Dänisch dansk",
    orders.COMPOUNDING,
    codes="dan",
    letters="æøåé",
    code_pages=_WESTERN,
    joints="af til med i ved på for uden under mod mellem og eller",
    links="af for",
    articles="en et",
    function_words="""
        den det de dem denne dette disse sin sit sine dens dets deres vores han hun vi jeg du man sig som der hvilken
        hvilket hvilke hvad hvor her når hvordan at om hvis ikke men samt så da fordi mens også allerede kun meget mere
        mest mindre end alle alt hver andre anden andet samme nogen noget nogle ingen flere mange sådan fra over efter
        før gennem inden hos op ud ind er var være været bliver blev blive har havde have kan kunne skal skulle vil må
        bør får gøre to tre dog derfor både
    """,
    classes=WordClasses(
        verbs="e>ede e>te e>ende å>ået ere",
        adjectives="isk lig ig bar iv løs ær >este r>rt g>gt l>lt",
        nouns="ning hed tion tet else",
        participles="ede|ende|te",
    ),
    grammar=Grammar(
        gender_markers=dict(pairs("en>c et>n")),
        gender_endings=pairs("ment>n eri>n um>n skab>n >c"),
        agreement=_NEUTER,
        compound_joints=pairs("ing>ings hed>heds ion>ions tet>tets else>elses > >s >e"),
    ),
    compound_links=("", "s", "e"),
    compound_boundary="(ning|hed|tion|itet|else)s",
    learned=f"{_LEARNED} eco>øko",
    forms="not: u- ikke- a-; over: over-; under: under-",
    relational="isk> isk>i isk>ik el>",
    references="referencer litteratur kilder",
    abbreviations="eks bl dvs osv jf kap",
)

NORWEGIAN = basic(
    "nb",
    "Norwegian norvégien Norwegisch norsk bokmål",
    orders.COMPOUNDING,
    codes="no nor nob",
    letters="æøåé",
    code_pages=_WESTERN,
    joints="av til med i ved på for uten under mot mellom og eller",
    links="av for",
    articles="en ei et",
    function_words="""
        den det de dem denne dette disse sin sitt sine dens deres vår han hun vi jeg du man seg som der hvilken hvilket
        hvilke hva hvor her når hvordan at å om hvis ikke men samt så da fordi mens også allerede bare kun mye mer mest
        mindre enn alle alt hver andre annen annet samme noen noe ingen flere mange slik fra over etter før gjennom
        innen hos opp ut inn er var være vært blir ble bli har hadde ha kan kunne skal skulle vil må bør får gjøre to
        tre derfor både
    """,
    classes=WordClasses(
        verbs="e>ende e>te å>ått ere",
        adjectives="isk lig ig bar iv ell løs ær >este r>rt g>gt l>lt",
        nouns="ning het sjon tet else",
        participles="ede|ende|te",
    ),
    grammar=Grammar(
        gender_markers=dict(pairs("en>c ei>c et>n")),
        gender_endings=pairs("ment>n eri>n um>n >c"),
        agreement={"n": pairs("ig>ig") + _NEUTER["n"]},
        compound_joints=pairs("ing>ings het>hets sjon>sjons tet>tets else>elses > >s >e"),
    ),
    compound_links=("", "s", "e"),
    compound_boundary="(ning|het|sjon|itet|else)s",
    learned=f"{_LEARNED} eco>øko",
    forms="not: u- ikke- a-; over: over-; under: under-",
    relational="isk> isk>i isk>ikk ell>",
    references="referanser litteratur kilder",
    abbreviations="eks bl dvs osv jf kap",
)

ICELANDIC = basic(
    "is",
    "Icelandic islandais Isländisch íslenska",
    orders.COMPOUNDING,
    codes="isl ice",
    letters="áðéíóúýþæö",
    code_pages=("cp1252", "mac_iceland"),
    joints="af til með í við á fyrir án undir gegn milli og eða",
    links="af á",
    function_words="""
        sá sú það þeir þær þau þess því þessi þetta hann hún ég þú sig sér sinn sem hver hvað hvar hér þar þegar
        hvernig að ef ekki en svo þá þó vegna einnig líka aðeins mjög meira mest allur allir allt annar sami einn nokkur
        enginn margur frá um yfir eftir úr hjá upp út inn fram er eru var voru vera verið verður verða hefur hafa getur
        geta skal mun má þarf gera tveir þrír eins
    """,
    classes=WordClasses(
        verbs="a>aði a>ði a>ti a>di a>ið", adjectives="legur ískur rænn laus ur>t ur>an", nouns="ing un"
    ),
    grammar=Grammar(compound_joints=pairs("ur> ing>ingar un>unar a>u i>a > >s >ar")),
    compound_links=("", "s", "ar", "a", "u"),
    learned=_LEARNED,
    forms="not: ó-; over: yfir-; under: undir-",
    references="heimildir heimildaskrá",
)

LANGUAGES = (SWEDISH, DANISH, NORWEGIAN, ICELANDIC)
