"""Spanish, Italian, Portuguese, Catalan and Romanian."""

from extraction.languages.base import pairs, words
from extraction.languages.basic import orders
from extraction.languages.basic.language import basic
from extraction.languages.basic.vocabulary import WordClasses
from extraction.languages.grammar import Grammar

_WESTERN = ("cp1252", "mac_roman", "cp850")
_LEARNED = "y>i ph>f th>t"

SPANISH = basic(
    "es",
    "Spanish espagnol Spanisch español castellano",
    orders.LINKED,
    codes="spa",
    letters="áéíñóúü¿¡ºª",
    code_pages=_WESTERN,
    joints="de a con en por sobre para sin bajo contra entre y/e o/u",
    links="de/del a/al en por sin",
    articles="el la los las",
    function_words="""
        un una unos unas lo le les se me te nos su sus mi tu nuestro este esta esto estos estas ese esa eso esos esas
        aquel él ella ellos ellas ello yo que qué quien cual cuales cuyo cuya donde cuando como cómo cuanto si sí no ni
        pero sino aunque porque pues mientras así también además ya aún sólo solo muy más menos tan tanto mucho poco
        todo toda todos todas otro otra otros otras mismo misma cada alguno algún algunos algunas ninguno ningún
        cualquier varios varias ambos tal tales dicho dicha desde hasta hacia según durante mediante tras ante través
        dentro debido embargo diferente distinto es son ser era fue sea sido está están estar ha han hay haber tiene
        tienen tener puede pueden poder debe deben deber hacer dos tres cuatro etc
    """,
    classes=WordClasses(
        verbs="ar>ando er>iendo ir>iendo er>ía ir>ía",
        adjectives="o>a ico ble ivo oso ional ial ual ular grande mayor menor mejor siguiente",
        nouns="ción sión dad miento ncia aje ismo",
        adverbs="mente",
        participles="[aií]d[oa]s?",
    ),
    grammar=Grammar(
        plurals=pairs("ión>iones z>ces a>as e>es o>os s>s l>les r>res d>des n>nes"),
        gender_markers=dict(pairs("el>m un>m del>m al>m este>m la>f una>f esta>f")),
        gender_endings=pairs("ema>m ama>m a>f ión>f dad>f tud>f umbre>f ie>f sis>f >m"),
        definite_articles={"m": "el", "f": "la", "m plural": "los", "f plural": "las"},
        agreement={"f": pairs("o>a dor>dora")},
        adjectives_take_plural=True,
        leading_adjectives=words("alto bajo gran pequeño buen"),
        contractions=((r"\bde el ", "del "), (r"\ba el ", "al ")),
        participles=pairs("dos>do das>do da>do"),
        derivations={"action": pairs("ar>ación ar>amiento ir>imiento"), "agent": pairs("ar>ador ir>idor")},
    ),
    learned=_LEARNED,
    forms="not: no- in- a-; study: -logía; meter: -metro; inflammation: -itis; disease: -patía; treatment: -terapia",
    relational="ico>o ico>a ico>ía al> al>o al>a ario>o ario>a ivo>ión",
    references="referencias bibliografía",
    abbreviations="ej pág núm art sr sra aprox ec",
    numbered_nouns=words("tipo clase fase"),
)

ITALIAN = basic(
    "it",
    "Italian italien Italienisch italiano",
    orders.LINKED,
    codes="ita",
    letters="àèéìòù",
    code_pages=_WESTERN,
    joints="di a con in da su per senza sotto contro tra/fra e/ed o/oppure",
    links="""
        di/d'/del/dello/della/dell'/dei/degli/delle a/ad/al/allo/alla/all'/ai/agli/alle da/dal/dallo/dalla/dall'/dai
        in senza
    """,
    articles="il lo la l' i gli le",
    function_words="""
        un uno una nel nello nella nei negli nelle sul sullo sulla sui sugli sulle dagli dalle col si ci ne mi ti vi li
        suo sua suoi sue loro nostro proprio questo questa questi queste quello quella quelli quelle quel ciò esso essa
        essi esse lui lei noi io che chi cui quale quali dove quando come quanto se non né ma però perché poiché mentre
        quindi così anche inoltre già ancora solo molto più meno tanto poco tutto tutta tutti tutte altro altra altri
        altre stesso stessa ogni ciascuno alcuni alcune qualche qualsiasi nessuno tale tali verso durante mediante
        attraverso secondo dopo oltre circa è sono essere era sia viene vengono venire ha hanno avere può possono potere
        deve devono dovere fare due tre quattro ecc
    """,
    classes=WordClasses(
        verbs="are>ando ere>endo ire>endo rre",
        adjectives="o>a ico bile ivo oso ale olare grande maggiore minore migliore seguente",
        nouns="zione sione tà mento enza anza aggio ismo",
        adverbs="mente",
        participles="(?:[aiu]t|[st]t|s)[oaie]",
    ),
    grammar=Grammar(
        plurals=pairs("ca>che ga>ghe co>ci co>chi go>ghi io>i a>e o>i e>i"),
        gender_markers=dict(pairs("il>m lo>m un>m uno>m del>m al>m nel>m la>f una>f della>f alla>f nella>f")),
        gender_endings=pairs("ema>m mma>m a>f ione>f tà>f trice>f si>f >m"),
        definite_articles={"m": "il", "f": "la", "m plural": "i", "f plural": "le"},
        agreement={"f": pairs("o>a tore>trice")},
        adjectives_take_plural=True,
        leading_adjectives=words("alto basso grande piccolo"),
        contractions=pairs(r"""
            \bdi\s(?:il|la)\s(?=[aeiou])>dell' \bdi\sil(?=\s(?:s[^aeiou]|z|gn|ps))>dello \bdi\sil\b>del \bdi\sla\b>della
            \bdi\si(?=\s(?:[aeiouz]|s[^aeiou]|gn|ps))>degli \bdi\si\b>dei \bdi\sle\b>delle
        """),
        participles=pairs("ta>to ti>to te>to sa>so si>so se>so"),
        derivations={"action": pairs("are>azione are>amento ire>imento"), "agent": pairs("are>atore ire>itore")},
    ),
    learned=f"{_LEARNED} hiper>iper hipo>ipo hidro>idro hepato>epato ct>tt kilo>chilo",
    forms="not: non- in- a-; study: -logia; meter: -metro; inflammation: -ite; disease: -patia; treatment: -terapia",
    relational="ico>o ico>a ico>ia ale>e ale>o ale>a ario>o ario>a ivo>ione",
    references="bibliografia riferimenti",
    abbreviations="ecc es pag art sig dott ing",
    clitics=r"(?:d|l|un|c|dell|all|dall|nell|sull|quest|quell|anch|com|dov)'",
    numbered_nouns=words("tipo classe fase"),
)

PORTUGUESE = basic(
    "pt",
    "Portuguese portugais Portugiesisch português",
    orders.LINKED,
    codes="por",
    letters="áàâãçéêíóôõúüºª",
    code_pages=_WESTERN,
    joints="de a com em por sobre para sem sob contra entre e ou",
    links="de/do/da/dos/das a/à/ao/às/aos em por sem",
    articles="o os as",  # "a" is also the preposition
    function_words="""
        um uma uns umas no na nos nas num numa pelo pela pelos pelas se lhe me te seu sua seus suas nosso este esta isto
        estes estas esse essa isso esses essas aquele deste desta neste nesta desse dessa nesse nessa ele ela eles elas
        eu que quem qual quais cujo cuja onde quando como quanto não nem mas porém embora porque pois enquanto assim
        também além já ainda só apenas muito mais menos tão tanto pouco todo toda todos todas outro outra outros outras
        mesmo mesma cada algum alguns algumas nenhum qualquer vários várias ambos tal tais desde até após durante
        mediante através dentro devido é são ser era foi foram seja sido está estão estar há haver tem têm ter pode
        podem poder deve devem dever fazer dois duas três quatro etc
    """,
    classes=WordClasses(
        verbs="ar>ando er>endo ir>indo por>pondo",
        adjectives="o>a ico vel ivo oso ional ial ual ular grande maior menor melhor seguinte",
        nouns="ção são dade mento ncia agem ismo",
        adverbs="mente",
        participles="[aií]d[oa]s?",
    ),
    grammar=Grammar(
        plurals=pairs("ão>ões al>ais vel>veis el>éis m>ns a>as á>ás e>es o>os s>s r>res z>zes"),
        gender_markers=dict(pairs("o>m um>m do>m ao>m no>m uma>f da>f à>f na>f")),
        gender_endings=pairs("ema>m ama>m a>f ção>f são>f dade>f gem>f tude>f se>f >m"),
        definite_articles={"m": "o", "f": "a", "m plural": "os", "f plural": "as"},
        agreement={"f": pairs("o>a dor>dora")},
        adjectives_take_plural=True,
        leading_adjectives=words("alto baixo grande pequeno"),
        contractions=((r"\bde ([oa]s?) ", r"d\1 "),),
        participles=pairs("dos>do das>do da>do"),
        derivations={"action": pairs("ar>ação ar>amento ir>imento"), "agent": pairs("ar>ador ir>idor")},
    ),
    learned=f"{_LEARNED} kilo>quilo electro->eletro-",
    forms="not: não- in- a-; study: -logia; meter: -metro; inflammation: -ite; disease: -patia; treatment: -terapia",
    relational="ico>o ico>a ico>ia al> al>o al>a ário>o ário>a ivo>ão",
    references="referências bibliografia",
    abbreviations="ex pág art sr sra aprox",
    numbered_nouns=words("tipo classe fase"),
)

CATALAN = basic(
    "ca",
    "Catalan Katalanisch català",
    orders.LINKED,
    codes="cat",
    letters="àçèéíïòóúü·",
    code_pages=_WESTERN,
    joints="de a amb en per sobre - sense sota contra entre i o",
    links="de/d'/del/dels a/al/als en per sense",
    articles="el la l' els les",
    function_words="""
        un una uns unes pel pels es se ho hi li em et ens us seu seva seus seves nostre aquest aquesta aquests aquestes
        això aquell ell ella ells elles jo que què qui qual quals on quan com quant si no ni però sinó perquè doncs
        mentre així també ja encara només molt més menys tan tant poc tot tota tots totes altre altra altres mateix
        mateixa cada algun alguns algunes cap qualsevol diversos tal des fins segons durant mitjançant través dins és
        són ser era va van sigui està estan estar ha han haver té tenen tenir pot poden poder cal fer dos dues tres etc
    """,
    classes=WordClasses(
        verbs="ar>ant er>ent re>ent ir>int ir>ïm re>ria",
        adjectives="ic ble iu ós ional ial ual ular >a gran major menor millor següent",
        nouns="ció sió tat ncia atge isme",
        adverbs="ament lment ement ntment",
        participles="[aiuï](?:ts?|da|des)",
    ),
    grammar=Grammar(
        plurals=pairs("ió>ions ca>ques ga>gues a>es s>sos >s"),
        gender_markers=dict(pairs("el>m un>m del>m al>m la>f una>f")),
        gender_endings=pairs("ema>m ama>m a>f ió>f tat>f tud>f >m"),
        definite_articles={"m": "el", "f": "la", "m plural": "els", "f plural": "les"},
        agreement={"f": pairs("ble>ble al>al ar>ar nt>nt iu>iva ós>osa at>ada it>ida í>ina à>ana e>a >a")},
        adjectives_take_plural=True,
        contractions=(
            (r"\b(?:el|la) (?=h?[aeoàèéòó])|\bel (?=h?[iuíú])", "l'"),
            (r"\bde el(s?) ", r"del\1 "),
            (r"\bde (?=h?[aeiouàèéíòóú])", "d'"),
        ),
        participles=pairs("ts>t des>t da>t"),
    ),
    learned=f"{_LEARNED} kilo>quilo",
    forms="not: no- in- a-; study: -logia; inflammation: -itis; disease: -patia",
    relational="ic> ic>a ic>ia al> al>a",
    references="referències bibliografia",
    abbreviations="ex pàg núm art sr sra",
    clitics=r"[dlsmnt]'|\w+·\w+",
)

_COMMAS_BELOW = str.maketrans("şţ", "șț")  # the older code pages only have cedillas

ROMANIAN = basic(
    "ro",
    "Romanian roumain Rumänisch română",
    orders.LINKED._replace(patterns=("A?N[AKNE]{0,3}(?:P(?:A?N[AKNE]{0,2}|E)){0,2}", "N[AK]C[AK]")),
    codes="ron rum",
    letters="ăâîșțşţ",
    code_pages=("cp1250", "iso8859_2", "iso8859_16"),
    joints="de la cu în prin pe pentru fără sub contra între și sau",
    links="de a/al/ale cu în fără",
    function_words="""
        un o unui unei unor niște cel cea cei cele ai lui lor său sa săi sale se își îl îi le ne acest această acești
        aceste acesta aceasta acestea acestui acestei acestor acel el ea ei ele eu noi care ce cine unde când cum cât că
        să dacă nu nici dar iar însă deoarece astfel deci deja încă doar numai foarte mai mult puțin atât tot toată toți
        toate alt altă alte același fiecare unele orice din dintre într dintr printr după până spre către despre peste
        asupra ca decât este sunt fi era fost fie fiind are au avea va vor ar poate pot putea trebuie face doi două trei
    """,
    classes=WordClasses(
        verbs="a>ând i>ind e>ând e>ind ea>ând î>ând",
        adjectives="ic bil iv ional ial ual n>nă os>oasă al>ală",
        nouns="ție iune tate ment ență anță ism",
        participles="[aiu](?:t[ăe]?|ți)",
        verbal_nouns="area>are ării>are irea>ire irii>ire erea>ere erii>ere are>are ire>ire ere>ere",
    ),
    grammar=Grammar(
        gender_markers=dict(pairs("un>m o>f")),
        gender_endings=pairs("ă>f e>f a>f >m"),
        agreement={"f": pairs("e>e os>oasă tor>toare u>ă >ă")},
    ),
    learned=f"{_LEARNED} iso>izo",
    forms="not: ne- non- in- a-; study: -logie; meter: -metru; disease: -patie",
    relational="ic> ic>ă ic>ie al> al>ă",
    references="bibliografie referințe",
    abbreviations="ex pag art alin",
    cites_phrases=False,
    lower_case=lambda text: text.lower().translate(_COMMAS_BELOW),
)

LANGUAGES = (SPANISH, ITALIAN, PORTUGUESE, CATALAN, ROMANIAN)
