"""The Slavic languages in Latin letters: Polish, Czech, Slovak, Slovenian and Croatian."""

from extraction.languages.base import pairs
from extraction.languages.basic import orders
from extraction.languages.basic.language import basic
from extraction.languages.basic.vocabulary import WordClasses
from extraction.languages.grammar import Grammar

_CENTRAL = ("cp1250", "iso8859_2", "cp852")
_LEARNED = "ph>f th>t cr>kr ct>kt ca>ka co>ko iso>izo"

POLISH = basic(
    "pl",
    "Polish polonais Polnisch polski",
    orders.HEAD_FIRST,
    codes="pol",
    letters="ąćęłńóśźż",
    code_pages=_CENTRAL,
    joints="- do z w przez na dla bez pod przeciw między i/oraz lub/albo",
    links="do z/ze na",
    function_words="""
        a o u we od po za przy nad przed podczas według wobec się sobie ten ta to te tego tej tym tych taki on ona ono
        oni one jego jej ich go je my nasz swój który która które którego której których co kto jak jaki jako gdy kiedy
        gdzie że aby żeby by czy jeśli jeżeli nie ani ale lecz jednak więc ponieważ także również też już jeszcze tylko
        bardzo bardziej więcej mniej niż tak każdy wszystkie wszystko inny sam jeden dwa trzy kilka wiele jest są być
        był była było będzie zostać ma mają mieć może mogą móc można należy musi musieć powinien np tzw
    """,
    classes=WordClasses(
        verbs="ać eć ić yć ąć uć óc ść>dzie ść>sie",
        adjectives="y>ego i>iego owy ny ski cki",
        derived_adverbs="nie>ny wo>wy",
        nouns="ość",
        participles="(?:[aeo]n|ąc|[iyę]t)(?:y|a|e|ą|ego|ej|emu|ym|ych|ymi)",
        verbal_nouns="anie>anie enie>enie ania>anie enia>enie niu>nie niem>nie ciu>cie ciem>cie",
    ),
    grammar=Grammar(
        gender_endings=pairs("a>f ść>f o>n e>n um>n >m"),
        agreement={"f": pairs("y>a ki>ka gi>ga i>ia"), "n": pairs("y>e i>ie")},
        genitives=pairs("ia>ii ja>ji ka>ki ga>gi la>li a>y ść>ści ie>ia o>a e>a um>um or>ora ik>ika >u >a ec>ca ek>ka"),
    ),
    learned=f"{_LEARNED} hyp>hip poly>poli",
    forms="not: nie- a-; study: -logia; meter: -metr",
    relational="owy> owy>a owy>o ny> ny>a yczny>ia iczny>ia yjny>ja",
    references="bibliografia literatura",
    abbreviations="np tzw tj rys str ok art ust",
)

CZECH = basic(
    "cs",
    "Czech tchèque Tschechisch čeština česky",
    orders.GENITIVE_LAST,
    codes="ces cze",
    letters="áčďéěíňóřšťúůýž",
    code_pages=_CENTRAL,
    joints="- k s v - na pro bez pod proti mezi a nebo/či",
    links="na pro s",
    function_words="""
        i o u z ze ve ke se si do od po za při nad před přes podle během ten ta to ty toho té tím těch tento tato toto
        tyto takový on ona ono oni jeho její jejich je ho my náš svůj který která které kterou jenž co kdo jak jaký jako
        když kdy kde že aby by zda pokud ne ani ale však tedy proto protože také též již už ještě jen pouze velmi více
        méně než tak každý všechen všechny jiný další sám jeden dva tři několik mnoho jsou být byl byla bylo bude není
        má mají mít může mohou moci lze musí muset např tzv
    """,
    classes=WordClasses(
        verbs="t>l ovat out ít>ije ít>ijí ést>ede",
        adjectives="ý í>ího",
        derived_adverbs="ky>ký ko>ký ě>ý ně>ní",
        nouns="ost",
        participles="(?:[aeě]n|[iyu]t)(?:ý|á|é|ou|ého|ému|ém|ým|ých|ými)|cí(?:ho|mu|ch|mi?)?",
        verbal_nouns="ní>ní ním>ní",
    ),
    grammar=Grammar(
        gender_endings=pairs("a>f ost>f ce>f ie>f o>n í>n um>n >m"),
        agreement={"f": pairs("ý>á"), "n": pairs("ý>é")},
        genitives=pairs("a>y ost>osti e>e í>í o>a um>a č>če j>je ec>ce ek>ku >u >e >a"),
    ),
    learned=_LEARNED,
    forms="not: ne- a-; study: -logie; meter: -metr",
    relational="ový> ový>a ový>o ní> ní>a ný> ický>ie ický>ika ční>ce",
    references="literatura reference",
    abbreviations="např tzv tj obr str resp odst",
)

SLOVAK = basic(
    "sk",
    "Slovak slovaque Slowakisch slovenčina",
    orders.GENITIVE_LAST,
    codes="slk slo",
    letters="áäčďéíĺľňóôŕšťúýž",
    code_pages=_CENTRAL,
    joints="- k s v - na pre bez pod proti medzi a alebo/či",
    links="na pre s",
    function_words="""
        i aj o u z zo vo ku so sa si do od po za pri nad pred cez podľa počas ten tá to tie toho tej tým tých tento táto
        toto tieto taký on ona ono oni jeho jej ich ho my náš svoj ktorý ktorá ktoré čo kto ako aký keď kedy kde že aby
        by ak nie ani ale však teda preto pretože tiež už ešte len iba veľmi viac menej než tak každý všetok všetky iný
        ďalší sám jeden dva tri niekoľko mnoho je sú byť bol bola bolo bude má majú mať môže môžu môcť možno musí musieť
        napr tzv
    """,
    classes=WordClasses(
        verbs="ať iť eť úť yť ôcť",
        adjectives="ý y>eho i>eho í>ieho",
        derived_adverbs="ky>ký ne>ný ne>ny vo>vý",
        nouns="osť",
        participles="(?:[ae]n|[iyu]t)(?:ý|á|é|ú|ou|ej|ého|ému|om|ým|ých|ými)",
        verbal_nouns="nie>nie niu>nie ním>nie",
    ),
    grammar=Grammar(
        gender_endings=pairs("a>f osť>f o>n ie>n um>n >m"),
        agreement={"f": pairs("ý>á y>a í>ia"), "n": pairs("ý>é y>e í>ie")},
        genitives=pairs("ia>ie ca>ce a>y osť>osti ie>ia o>a um>a or>ora č>ča ec>ca ok>ku >u >a"),
    ),
    learned=_LEARNED,
    forms="not: ne- a-; study: -lógia; meter: -meter",
    relational="ový> ový>a ový>o ný> ný>a ický>ia ický>ika čný>cia",
    references="literatúra",
    abbreviations="napr tzv tj obr str resp ods",
)

SLOVENIAN = basic(
    "sl",
    "Slovenian Slovene slovène Slowenisch slovenščina",
    orders.GENITIVE_LAST,
    codes="slv",
    letters="čšž",
    code_pages=_CENTRAL,
    joints="- k z/s v - na za brez pod proti med in/ter ali",
    links="za na",
    function_words="""
        o ob od do po pri nad pred iz skozi zaradi se si ta to te ti tega tej tem teh tak tisti on ona oni ga jo jih jim
        njegov njen njihov mi naš svoj ki kateri katera katere kar kaj kdo kako kot ko kjer da če bi ne niti ampak
        vendar pa torej zato ker saj tudi že še le samo zelo bolj več manj tako vsak ves vse vsi drug sam en dva tri
        nekaj veliko je sta so biti bil bila bilo bo bodo ni ima imajo imeti lahko mora morati npr
    """,
    classes=WordClasses(
        verbs="ati iti eti uti sti>sem či>čem",
        adjectives="en>nega ski ški čki ni>nega >ega ek>kega",
        nouns="ost",
        participles="[ae]n(?:[aeio]|ega|em|ih|imi?)?",
    ),
    grammar=Grammar(
        gender_endings=pairs("a>f ost>f ev>f o>n e>n >m"),
        agreement={"m": pairs("en>ni"), "f": pairs("en>na i>a >a"), "n": pairs("en>no i>o >o")},
        genitives=pairs("a>e ost>osti ev>ve o>a e>a or>orja ec>ca ek>ka >a er>ra"),
    ),
    learned=f"{_LEARNED} y>i auto>avto neuro>nevro",
    spellings=(("(?<=..)(?:en|ni)$", "n"),),  # an adjective has two lemmas
    forms="not: ne- a-; study: -logija; meter: -meter",
    relational="en> en>a ski> ski>a ni> ni>a",
    references="literatura viri",
    abbreviations="npr oz tj str sl",
)

CROATIAN = basic(
    "hr",
    "Croatian croate Kroatisch hrvatski",
    orders.GENITIVE_LAST,
    codes="hrv",
    lemma_code="hbs",
    frequency_code="sh",
    letters="čćđšž",
    code_pages=_CENTRAL,
    joints="- prema s/sa u - na za bez ispod protiv između i/te ili",
    links="za na",
    function_words="""
        a o od do po pri nad pod pred iz kroz kod zbog nakon tijekom uz oko se si taj ta to ti tog toga tom tih ovaj ova
        ovo ove takav on ona ono oni ga ih im njegov njezin njihov mi naš svoj koji koja koje kojeg kojih što tko kako
        kao kada kad gdje da ako bi li ne ni ali no nego pa dakle zato jer dok također već još samo vrlo više manje tako
        svaki sav sve svi drugi sam jedan dva tri neki nekoliko mnogo je su biti bio bila bilo će nije ima imaju imati
        može mogu moći mora morati treba npr tzv
    """,
    classes=WordClasses(
        verbs="ati iti eti uti ći sti>de",
        adjectives="an>nog ski ški čki ni>nog >og ak>kog",
        nouns="ost",
        participles="[ae]n(?:[aeiou]|og|om|oj|ih|im)?",
        verbal_nouns="nje>nje nja>nje nju>nje njem>nje",
    ),
    grammar=Grammar(
        gender_endings=pairs("a>f ost>f o>n e>n >m"),
        agreement={"m": pairs("an>ni"), "f": pairs("an>na i>a >a"), "n": pairs("an>no i>o >o")},
        genitives=pairs("a>e ost>osti o>a e>a ac>ca ak>ka >a ar>ra"),
    ),
    learned=f"{_LEARNED} y>i",
    spellings=(("(?<=..)(?:an|ni)$", "n"),),  # an adjective has two lemmas
    forms="not: ne- a-; study: -logija; meter: -metar",
    relational="an> an>a ski> ski>a ni> ni>a",
    references="literatura izvori",
    abbreviations="npr tzv tj str sl čl",
)

LANGUAGES = (POLISH, CZECH, SLOVAK, SLOVENIAN, CROATIAN)
