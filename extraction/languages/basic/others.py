"""Greek, Finnish, Hungarian, Turkish and Indonesian."""

from extraction.languages.base import pairs
from extraction.languages.basic import orders
from extraction.languages.basic.language import basic
from extraction.languages.basic.vocabulary import WordClasses
from extraction.languages.grammar import Construction, Grammar

_LEARNED = "ph>f th>t cr>kr ct>kt ca>ka co>ko"

GREEK = basic(
    "el",
    "Greek grec Griechisch ελληνικά",
    orders.GENITIVE_LAST,
    codes="ell gre",
    script="Ͱ-Ͽἀ-῾",
    letters="αβγδεζηθικλμνξοπρσςτυφχψωάέήίόύώϊϋΐΰ",
    code_pages=("cp1253", "iso8859_7", "cp737"),
    joints="- προς με σε από - για χωρίς υπό κατά μεταξύ και/κι ή",
    links="του/της/των",  # the genitive articles link two nouns as a preposition does
    function_words="""
        ο η το οι τα τον την τη τους τις στο στη στην στον στα στους στις ένας μια μία ένα ενός μιας αυτός αυτή αυτό
        αυτά αυτές αυτοί εκείνος μας σας μου που οποίος οποία οποίο τι πώς πως όπως όταν όπου ότι να θα αν δεν μη μην
        ούτε αλλά όμως ενώ επειδή γιατί έτσι επίσης ήδη ακόμη μόνο πολύ πιο κάθε όλος όλα άλλος ίδιος κάποιος δύο τρεις
        ως έως μέχρι μετά πριν μέσω μέσα πάνω κάτω είναι ήταν είμαι έχει έχουν έχω μπορεί μπορούν μπορώ πρέπει γίνεται
    """,
    classes=WordClasses(
        verbs="ω ώ μαι",
        adjectives="ικός ος>η ός>ή ος>α ός>ά ής>ές ύς",
        nouns="ση τητα σμός",
        participles="μ[εέ]ν(?:ος|η|ο|ου|ης|ων|οι|ες|α|ους)",
    ),
    grammar=Grammar(
        gender_markers=dict(pairs("ο>m ένας>m η>f μια>f το>n ένα>n")),
        gender_endings=pairs("μα>n ς>m α>f ά>f η>f ή>f >n"),
        agreement={"f": pairs("ός>ή ιος>ια ος>η"), "n": pairs("ός>ό ος>ο ής>ές")},
        genitives=pairs("μα>ματος ος>ου ός>ού ας>α ής>ή ης>η α>ας ά>άς η>ης ή>ής ο>ου ό>ού ι>ιού"),
    ),
    learned="""
        hyper>υπερ hypo>υπο super>υπερ sub>υπο infra>υπο anti>αντι auto>αυτο inter>δια intra>ενδο endo>ενδο multi>πολυ
        poly>πολυ mono>μονο bio>βιο bi>δι tri>τρι semi>ημι micro>μικρο mini>μικρο macro>μακρο mega>μεγα kilo>κιλο
        pre>προ post>μετα iso>ισο tele>τηλε hydro>υδρο aero>αερο geo>γεω thermo>θερμο photo>φωτο electro>ηλεκτρο
        eco>οικο cardio>καρδιο neuro>νευρο hepato>ηπατο gastro>γαστρο osteo>οστεο cyto>κυτταρο
    """,
    forms="not: μη- α-; study: -λογία; meter: -μετρο",
    relational="ικός>ος ικός>α ικός>ία ικός>ο",
    references="βιβλιογραφία αναφορές",
    abbreviations="βλ σελ σχ κλπ",
)

FINNISH = basic(
    "fi",
    "Finnish finnois Finnisch suomi",
    orders.COMPOUND_OR_GENITIVE,
    codes="fin",
    letters="äöåšž",
    code_pages=("cp1252", "iso8859_15", "mac_roman", "cp850"),
    joints="- - - - - - - ilman - - - ja/sekä tai",
    function_words="""
        se sen sitä siitä siinä ne niiden niitä tämä tämän tätä nämä tuo hän he me minä joka jonka jota jossa jotka mikä
        mitä kuin kun jos että jotta koska mutta vaan vai eli ei eikä myös jo vielä vain hyvin erittäin enemmän niin
        näin siis kuitenkin kaikki jokainen muu toinen sama itse jokin yksi kaksi kolme moni usea kanssa mukaan jälkeen
        ennen aikana avulla kautta välillä vuoksi yli alle noin on ovat olla oli ollut ole voi voidaan voida täytyy
        tulee esim
    """,
    classes=WordClasses(
        verbs="a>vat ä>vät da>vat dä>vät ta>avat tä>ävät la>evat lä>evät a>nut ä>nyt",
        adjectives="llinen inen>isempi inen>isesti ton tön >mpi",
        nouns="minen uus yys",
        adverbs="sti",
        participles="v[aä]|tt?[uy]|n[uy]t",
        verbal_nouns="minen>minen misen>minen mista>minen mistä>minen miseen>minen",
    ),
    grammar=Grammar(
        genitives=pairs("nen>sen us>uksen ys>yksen os>oksen in>imen e>een >n i>en"),
        compound_joints=pairs("nen>s > >n"),
        clashing_letters=r"([aeiouyäö])\1",
    ),
    compound_links=("", "n"),
    learned=f"{_LEARNED} cyto>syto",
    forms="not: epä- ei-; over: yli-; under: ali-; study: -logia",
    references="lähteet kirjallisuus",
    abbreviations="esim mm ks ns jne",
)

HUNGARIAN = basic(
    "hu",
    "Hungarian hongrois Ungarisch magyar",
    orders.COMPOUND_OR_GENITIVE,
    codes="hun",
    letters="áéíóöőúüű",
    code_pages=("cp1250", "iso8859_2", "cp852"),
    joints="- - - - - - - - - - - és vagy",
    articles="a az egy",
    function_words="""
        ez ezt ennek ezek azt annak azok ő ők mi én amely amelyek ami aki ahol amikor mint hogy ha mert mivel de hanem
        azonban pedig illetve valamint tehát ezért így úgy is sem nem már még csak nagyon több kevesebb minden más másik
        ilyen olyan saját két három néhány sok által alatt felett között után előtt szerint miatt nélkül során esetén
        ellen számára meg el ki be fel le van vannak volt lesz lehet kell nincs tud pl stb
    """,
    classes=WordClasses(
        verbs=">ni ik>ni >ani >eni",
        adjectives="ikus ális i>ak i>ek ú>ak ű>ek >abb >ebb os>ak es>en",
        nouns="ság ség",
        participles="[óő]|tt",
    ),
    grammar=Grammar(compound_joints=pairs(">"), possessives=pairs("a>ája e>éje ó>ója ő>ője ség>sége és>ése >a >e >ja")),
    compound_links=("",),
    learned=f"{_LEARNED} y>i iso>izo eko>öko super>szuper sub>szub post>poszt",
    forms="not: nem- a-; study: -lógia; meter: -méter",
    relational="i> os> es> ikus>ika",
    references="irodalom irodalomjegyzék hivatkozások",
    abbreviations="pl stb ill kb ún",
    cites_phrases=False,
)

_TURKISH_CAPITALS = str.maketrans("Iİ", "ıi")

TURKISH = basic(
    "tr",
    "Turkish turc Türkisch Türkçe",
    orders.HEAD_LAST,
    codes="tur",
    letters="çğıİöşüâîû",
    code_pages=("cp1254", "cp857"),
    joints="- - - - - - - - - - - ve veya",
    function_words="""
        bir bu şu o bunlar bunun bunu onun onlar ben biz kendi ki ne hangi nasıl da de mi mı ile için gibi göre kadar
        sonra önce karşı rağmen arasında üzerinde içinde tarafından ise ya hem ama ancak fakat çünkü eğer yani ayrıca
        böyle daha en çok az her tüm bütün bazı diğer başka aynı hiç sadece iki üç birkaç değil var yok olan olarak olur
        olduğu olmak ol eder eden edilir edilen etmek et vb
    """,
    classes=WordClasses(
        verbs="mak mek",
        adjectives="sal sel sız siz suz süz",
        nouns="lık lik luk lük syon",
        finite="(?:[mr][ae]kt[ae]|[ıiuü]yor|m[ıiuü]ş|[ae]c[ae]k)(?:[dt][ıiuü]r)?(?:l[ae]r)?|[ae]r[ae]k|[ıiuü][lnr][ıiuü]r",
    ),
    grammar=Grammar(
        possessives=pairs("a>ası ı>ısı e>esi i>isi o>osu u>usu ü>üsü ak>ağı ık>ığı ek>eği ik>iği >i >ı >u >ü ç>cü")
    ),
    spellings=(("â", "a"), ("î", "i"), ("û", "u")),
    learned=f"{_LEARNED} y>i iso>izo auto>oto neuro>nöro cito>sito super>süper",
    forms="not: a-; study: -loji; meter: -metre",
    relational="sal> sel> ik>i",
    references="kaynaklar kaynakça",
    abbreviations="vb vs bkz örn",
    cites_phrases=False,
    clitics=r"(?<=\w)'\w+",  # the ending of a name
    lower_case=lambda text: text.translate(_TURKISH_CAPITALS).lower(),
)

INDONESIAN = basic(
    "id",
    "Indonesian indonésien Indonesisch Indonesia",
    orders.HEAD_FIRST._replace(
        patterns=("N[NAE]{1,3}",), constructions=tuple(Construction(tag, "{head} {modifier}", 1) for tag in "ANE")
    ),
    codes="ind",
    joints="dari ke dengan di oleh pada untuk tanpa - terhadap antara dan/serta atau",
    function_words="""
        yang ini itu tersebut sebuah suatu para ia dia mereka kami kita saya anda apa mana bagaimana ketika saat bahwa
        jika agar karena sehingga tetapi namun sedangkan maka lalu kemudian tidak bukan belum juga sudah telah sedang
        akan masih hanya sangat lebih paling kurang semua setiap beberapa banyak lain sama satu dua tiga dalam kepada
        bagi sebagai seperti secara melalui tentang hingga sampai setelah sebelum selama atas adalah ialah merupakan
        yaitu ada menjadi memiliki dapat bisa harus perlu pun
    """,
    # A prefix makes another word: the dictionary would file "pembangkit" (generator) under "bangkit" (rise).
    classes=WordClasses(finite=r"^(?:me[mnlrwy]\w{3,}|di\w{3,}(?:kan|i)|ber\w{4,})", inflects=False),
    learned=f"{_LEARNED} y>i",
    forms="not: non- tak-; study: -logi; meter: -meter",
    references="referensi pustaka",
    abbreviations="dll dsb hlm",
)

LANGUAGES = (GREEK, FINNISH, HUNGARIAN, TURKISH, INDONESIAN)
