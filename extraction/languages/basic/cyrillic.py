"""The Slavic languages in Cyrillic letters: Russian, Ukrainian, Bulgarian and Macedonian."""

from extraction.languages.base import pairs
from extraction.languages.basic import orders
from extraction.languages.basic.language import basic
from extraction.languages.basic.vocabulary import WordClasses
from extraction.languages.grammar import Grammar

_SCRIPT = "Ѐ-ӿ"
_SHARED_LETTERS = "абвгдежзиклмнопрстуфхцчш"
_LEARNED = """
    hyper>гипер hypo>гипо super>супер sub>суб infra>инфра anti>анти auto>авто inter>интер intra>интра endo>эндо
    multi>мульти poly>поли mono>моно bio>био bi>би tri>три semi>полу micro>микро mini>мини macro>макро mega>мега
    kilo>кило pre>пре post>пост iso>изо tele>теле hydro>гидро aero>аэро geo>гео thermo>термо photo>фото electro>электро
    eco>эко cardio>кардио neuro>нейро hepato>гепато gastro>гастро osteo>остео cyto>цито
"""
_LEARNED_IN_THE_SOUTH = f"{_LEARNED} э>е ь> гип>хип гид>хид геп>хеп ней>нев"

RUSSIAN = basic(
    "ru",
    "Russian russe Russisch русский",
    orders.GENITIVE_LAST,
    codes="rus",
    script=_SCRIPT,
    letters=f"{_SHARED_LETTERS}ёйщъыьэюя",
    code_pages=("cp1251", "koi8_r", "cp866", "iso8859_5", "mac_cyrillic"),
    joints="- к с в - на для без под против между и или/либо",
    links="с для на",
    function_words="""
        а о об у во со из от до по за при над перед через после около это этот эта эти этого этой этом этих тот то того
        тем такой он она оно они его её ее их им мы я вы наш свой себя который которая которые которых что кто как какой
        когда где чтобы если ли бы же не ни но однако поэтому также тоже уже ещё еще только лишь очень более менее чем
        так каждый весь все всех другой сам самый один два три несколько некоторый много есть быть был была было были
        будет является являться имеет иметь может могут мочь можно должен необходимо например данный
    """,
    classes=WordClasses(
        verbs="ть>л ться тись ти>ла чь>гла ти>т ти>ёт ти>тёт",
        adjectives="ый ий>ого ий>его ой>ого ский ный",
        derived_adverbs="но>ный ски>ский",
        nouns="ость",
        participles="(?:нн|щ|вш|[еи]м|т)(?:[ыи]й|ая|[оеыи]е|[ое]го|[ое]й|[оеыи]м|[ое]му|ую|[ыи]х|[ыи]ми)(?:ся)?",
    ),
    grammar=Grammar(
        gender_endings=pairs("мя>n а>f я>f тель>m ь>f о>n е>n >m"),
        agreement={"f": pairs("ый>ая ой>ая ий>ая ний>няя"), "n": pairs("ый>ое ой>ое кий>кое ий>ее")},
        genitives=pairs("ка>ки га>ги ха>хи ча>чи а>ы мя>мени я>и тель>теля ь>и ь>я ие>ия о>а е>я й>я >а ер>ра ок>ка"),
    ),
    spellings=(("ё", "е"), ("(?<=..[нв])ой$", "ый")),
    learned=_LEARNED,
    forms="not: не- а-; study: -логия; meter: -метр",
    relational="ный> ный>а ный>о ной> ной>а овый> овой> ический>ия ический>ика онный>я",
    references="литература библиография",
    abbreviations="рис табл см стр др напр гг тыс млн",
)

UKRAINIAN = basic(
    "uk",
    "Ukrainian ukrainien Ukrainisch українська",
    orders.GENITIVE_LAST,
    codes="ukr",
    script=_SCRIPT,
    letters=f"{_SHARED_LETTERS}ґєіїйщьюя",
    code_pages=("cp1251", "koi8_u", "cp1125"),
    joints="- до з/із/зі в/у - на для без під проти між і/й/та або/чи",
    links="з для на",
    function_words="""
        а о від по за при над перед через після про щодо це цей ця ці цього цієї цьому цих той те того тим такий він
        вона воно вони його її їх їм ми я ви наш свій себе який яка яке які яких що хто як коли де щоб якщо б би же не
        ні але однак проте тому також теж вже ще тільки лише дуже більш менш ніж так кожен весь всі усі інший сам один
        два три кілька деякий багато є бути був була було були буде має мають мати може можуть могти можна повинен треба
        наприклад
    """,
    classes=WordClasses(
        verbs="ти тися тись",
        adjectives="ий ій>ього",
        derived_adverbs="но>ний",
        nouns="ість",
        participles="[нт](?:ий|а|е|і|ого|ої|ій|ому|ою|им|их|ими)",
    ),
    grammar=Grammar(
        gender_endings=pairs("ння>n ття>n а>f я>f ість>f о>n е>n >m"),
        agreement={"f": pairs("ий>а ій>я"), "n": pairs("ий>е ій>є")},
        genitives=pairs("ння>ння ття>ття ія>ії я>і ча>чі а>и ість>ості ь>я о>а е>я ор>ора >у >а ер>ру"),
    ),
    learned=f"{_LEARNED} э>е гип>гіп гид>гід инф>інф инт>інт кил>кіл би>бі поли>полі",
    forms="not: не- а-; half: напів-; equal: ізо-; heart: кардіо-; small: мікро- міні-; study: -логія; meter: -метр",
    relational="ний> ний>а ний>о овий> овий>а ічний>ія ичний>ика ійний>ія",
    references="література бібліографія",
    abbreviations="рис табл див стор напр тис млн",
    clitics=r"[^\W\d_]+'[яюєї][^\W\d_]*",  # the apostrophe is a letter of the word
)

BULGARIAN = basic(
    "bg",
    "Bulgarian bulgare Bulgarisch български",
    orders.LINK_LAST,
    codes="bul",
    script=_SCRIPT,
    letters=f"{_SHARED_LETTERS}йщъьюя",
    code_pages=("cp1251", "iso8859_5", "cp866"),
    joints="на към с/със в/във от върху за без под срещу между и или",
    links="на за с от",
    function_words="""
        а о у до по при над пред през след чрез около според се си този тази това тези такъв той тя то те го я ги му им
        ние аз наш свой негов неин техен който която което които какво кой как като когато където че да ако ли би ще не
        нито но обаче защото затова също вече още само много най така всеки всички всичко друг сам един една едно два
        две три няколко някои е са съм бе беше бъде бил има имам няма може могат мога трябва например
    """,
    classes=WordClasses(
        verbs="ам>аме ям>яме я>им а>ем а>им я>ем я>иш",
        adjectives="ен>ната ски чки >ото ък>ката",
        nouns="ост ция",
        participles="[аея][нщ](?:[аои]|ият?|ата|ото|ите)?",
        verbal_nouns="не>не нето>не",
    ),
    grammar=Grammar(
        gender_endings=pairs("а>f я>f ост>f о>n е>n >m"),
        agreement={"f": pairs("ен>на и>а ък>ка >а"), "n": pairs("ен>но и>о ък>ко >о")},
    ),
    learned=_LEARNED_IN_THE_SOUTH,
    forms="not: не- а-; study: -логия; meter: -метър",
    relational="ен> ен>а ов> ски> ически>ия онен>я",
    references="литература библиография",
    abbreviations="фиг табл стр др напр чл ал",
)

MACEDONIAN = basic(
    "mk",
    "Macedonian macédonien Mazedonisch македонски",
    orders.LINK_LAST,
    codes="mkd mac",
    script=_SCRIPT,
    letters=f"{_SHARED_LETTERS}ѓѕјљњќџѐѝ",
    code_pages=("cp1251", "iso8859_5"),
    joints="на кон со во од врз за без под против меѓу и или",
    links="на за со од",
    function_words="""
        а до по при над пред низ преку околу според кај се си овој оваа ова овие тој таа тоа тие таков го ја ги му им
        ние јас наш свој негов нејзин нивен кој која кое кои што како кога каде дека да ако дали би ќе не ниту но
        меѓутоа бидејќи затоа исто веќе уште само многу повеќе така секој сите сѐ друг сам еден една едно два две три
        неколку некои е сум беше биде бил има имаат нема може можат треба мора
    """,
    classes=WordClasses(
        verbs="а>аат и>ат е>ат ува ира",
        adjectives="ен>ната ски чки >ото",
        nouns="ост ција",
        participles="[ае]н(?:[аои]|иот|ата|ото|ите)?",
        verbal_nouns="ње>ње њето>ње",
    ),
    grammar=Grammar(
        gender_endings=pairs("а>f ост>f о>n е>n >m"),
        agreement={"f": pairs("ен>на и>а ок>ка >а"), "n": pairs("ен>но и>о ок>ко >о")},
    ),
    learned=_LEARNED_IN_THE_SOUTH,
    forms="not: не- а-; study: -логија; meter: -метар",
    relational="ен> ен>а ов> ски> ски>а",
    references="литература библиографија",
    abbreviations="сл стр др пр чл",
)

LANGUAGES = (RUSSIAN, UKRAINIAN, BULGARIAN, MACEDONIAN)
