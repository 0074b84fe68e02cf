"""Lithuanian and Latvian."""

from extraction.languages.base import pairs
from extraction.languages.basic import orders
from extraction.languages.basic.language import basic
from extraction.languages.basic.vocabulary import WordClasses
from extraction.languages.grammar import Grammar

_BALTIC = ("cp1257", "iso8859_13", "iso8859_4")
_LEARNED = "y>i ph>f th>t cr>kr ct>kt ca>ka co>ko iso>izo"

LITHUANIAN = basic(
    "lt",
    "Lithuanian lituanien Litauisch lietuvių",
    orders.HEAD_LAST,
    codes="lit",
    letters="ąčęėįšųūž",
    code_pages=_BALTIC,
    joints="- į su - per ant - be po prieš tarp ir/bei arba/ar",
    function_words="""
        iš nuo iki prie apie dėl pagal už virš tas ta tai to tos tą tuo tie tų šis ši šio šios šie šių toks jis ji jie
        jos jo jų jį ją mes aš savo kuris kuri kurie kurios kurių kas kaip kai kada kur kad jei jeigu nes ne nei bet o
        tačiau todėl taip pat jau dar tik labai daugiau mažiau negu kiekvienas visas visi kitas pats vienas du trys keli
        daug yra būti buvo bus nėra turi turėti gali galėti galima reikia pvz
    """,
    classes=WordClasses(
        verbs="ti tis>si",
        adjectives="inis>inė us>i as>oji as>asis iškas ingas",
        nouns="imas umas cija",
        adverbs="iškai ingai",
        participles="(?:[aio]m|t)(?:as|a|o|os|ų|ą|i|u|ai|iems|oms)",
        verbal_nouns="imas>imas imo>imas imą>imas imui>imas ymas>ymas ymo>ymas ymą>ymas",
    ),
    grammar=Grammar(
        gender_endings=pairs("a>f ė>f >m"),
        agreement={"f": pairs("inis>inė as>a us>i")},
        genitives=pairs("as>o tis>čio dis>džio is>io ys>io us>aus a>os ė>ės"),
    ),
    learned=_LEARNED,
    forms="not: ne- a-; study: -logija; meter: -metras",
    relational="inis>as inis>a inis>is inis>ė",
    references="literatūra šaltiniai",
    abbreviations="pvz pav psl žr kt",
)

LATVIAN = basic(
    "lv",
    "Latvian letton Lettisch latviešu",
    orders.HEAD_LAST,
    codes="lav",
    letters="āčēģīķļņšūž",
    code_pages=_BALTIC,
    joints="- līdz ar - caur uz priekš bez zem pret starp un vai",
    function_words="""
        no pie par pēc pa ap virs pirms tas tā to tie tās tam tajā šis šī šo šie šīs tāds viņš viņa viņi mēs es savs sev
        kas kurš kura kuri kuru ko kā kāds kad kur ka lai ja jo ne nē bet taču tomēr tāpēc arī jau vēl tikai ļoti vairāk
        mazāk nekā gan katrs viss visi cits pats viens divi trīs daži daudz ir būt bija būs nav tiek tika tikt var varēt
        vajag piemēram
    """,
    classes=WordClasses(
        verbs="t ties",
        adjectives="s>ais š>ais isks īgs",
        nouns="šana ums cija ība",
        adverbs="iski īgi",
        participles="(?:t|oš|[aā]m)(?:s|a|as|u|i|ais|ā|ās|o|ie)",
        verbal_nouns="šana>šana šanas>šana šanu>šana šanai>šana šanā>šana",
    ),
    grammar=Grammar(
        gender_endings=pairs("a>f e>f >m"),
        agreement={"f": pairs("ais>ā s>a š>a")},
        genitives=pairs("ējs>ēja is>a us>us s>a š>a a>as e>es"),
    ),
    learned=f"{_LEARNED} geo>ģeo neuro>neiro",
    forms="not: ne- a-; study: -loģija; meter: -metrs",
    relational="isks>s isks>a isks>ija",
    references="literatūra avoti",
    abbreviations="piem att lpp sk",
)

LANGUAGES = (LITHUANIAN, LATVIAN)
