"""How French inflects, derives words and builds phrases."""

from extraction.languages.base import pairs, senses, words
from extraction.languages.grammar import Construction, Grammar

_VOWEL = "(?=[aeiouâéèêîôœ]|h(?!au|an|ou|as|ar[dn]|ér[io]s))"

GRAMMAR = Grammar(
    constructions=(
        Construction("A", "{head} {modifier}", 0.98),
        Construction("A", "{modifier} {head}", 0.02),
        Construction("N", "{head} de {modifier}", 0.56),
        Construction("N", "{head} de {the} {modifier}", 0.2),
        Construction("N", "{head} de {modifiers}", 0.04),
        Construction("N", "{head} à {modifier}", 0.09),
        Construction("N", "{head} à {the} {modifier}", 0.03),
        Construction("N", "{head} en {modifier}", 0.03),
        Construction("N", "{head} par {modifier}", 0.02),
        Construction("N", "{head} {modifier}", 0.03),
        Construction("E", "{head} {modifier}", 0.35),
        Construction("E", "{head} de {modifier}", 0.65),
        Construction("R", "{modifier} {head}", 1, head="A"),
        Construction("N", "{head} {the} {modifier}", 0.6, head="V"),
        Construction("N", "{head} de {modifier}", 0.4, head="V"),
    ),
    joints=senses("""
        of: de; to: à; with: avec à; in: en dans; by: par; on: sur; for: pour; without: sans; under: sous;
        against: contre; between: entre; and: et; or: ou
    """),
    leading_adjectives=words("""
        grand petit haut bas bon mauvais long court gros faible fort double premier dernier jeune vieux nouveau
        meilleur plein demi faux
    """),
    contractions=(
        (rf"\b(?:le|la) {_VOWEL}", "l'"),
        (r"\bde le ", "du "),
        (r"\bde les ", "des "),
        (r"\bà le ", "au "),
        (r"\bà les ", "aux "),
        (rf"\bde {_VOWEL}", "d'"),
    ),
    gender_markers=dict(pairs("le>m un>m du>m au>m ce>m cet>m aucun>m la>f une>f cette>f sa>f aucune>f")),
    gender_endings=pairs("""
        tion>f sion>f xion>f aison>f té>f tié>f teur>m seur>m ueur>f deur>f eur>m image>f age>m isme>m asme>m ème>m
        ège>m aire>m oire>m mètre>m gramme>m graphe>m phone>m scope>m cycle>m cule>f ome>m ôme>m gène>m type>m
        cide>m oxyde>m cyte>m rôle>m pôle>m axe>m e>f >m
    """),
    definite_articles={"m": "le", "f": "la", "plural": "les"},
    plurals=pairs("s>s x>x z>z eau>eaux eu>eux al>aux ail>aux >s"),
    agreement={
        "f": pairs("""
            e>e bas>basse gros>grosse épais>épaisse faux>fausse doux>douce blanc>blanche sec>sèche frais>fraîche
            vieux>vieille mou>molle eau>elle el>elle eil>eille ul>ulle en>enne on>onne et>ète et>ette er>ère
            eux>euse teur>trice ieur>ieure eur>euse eur>eure f>ve c>que g>gue gu>guë >e
        """)
    },
    adjectives_take_plural=True,
    participles=pairs("ées>é ée>é és>é ies>i ie>i ues>u ue>u us>u tes>t te>t ts>t ses>s se>s"),
    class_endings=pairs("""
        ique>A able>A ible>A eux>A if>A el>A al>A té>N é>A ieur>A ant>A uit>A ement>N tion>N sion>N age>N isme>N
        ance>N ence>N ure>N teur>N ie>N ier>N er>V
    """),
    learned_endings=senses("""
        breakdown: -lyse; condition: -ose; tumour: -ome; making: -èse; cutting: -tomie; shaping: -plastie;
        viewing: -scopie; growth: -plasie; lack: -pénie; urine: -urie; breathing: -pnée; flow: -rrhée; stop: -stase;
        heart: -cardie; enlargement: -mégalie; paralysis: -plégie; maker: -gène; record: -gramme; drug: -ine
    """),
    derivations={
        "action": pairs("er>age er>ement er>ation ir>issement ir>issage ir>ition re>ement ier>ication"),
        "participle": pairs("er>é ir>i re>u ire>it"),
        "active": pairs("er>ant ir>issant re>ant"),
        "agent": pairs("er>eur er>ateur ir>isseur"),
        "adverb": pairs("e>ement >ement ent>emment ant>amment eux>eusement if>ivement el>ellement"),
        "quality": pairs("e>ité >ité e>esse ble>bilité if>ivité eux>osité e>eté"),
    },
)
