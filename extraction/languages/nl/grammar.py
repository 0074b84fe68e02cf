"""How Dutch inflects, derives words and builds compounds and phrases."""

from extraction.languages.base import pairs, senses
from extraction.languages.grammar import Construction, Grammar

GRAMMAR = Grammar(
    constructions=(
        Construction("A", "{modifier} {head}", 0.9),
        Construction("A", "{modifier}{+}{head}", 0.1),
        Construction("N", "{modifier}{+}{head}", 0.9),
        Construction("N", "{head} van {the} {modifier}", 0.06),
        Construction("N", "{head} van {modifier}", 0.04),
        Construction("E", "{modifier}-{head}", 1),
        Construction("R", "{modifier} {head}", 1, head="A"),
    ),
    joints=senses("""
        of: van; to: naar tot aan; with: met; in: in; by: door; on: op; for: voor; without: zonder; under: onder;
        against: tegen; between: tussen; and: en; or: of
    """),
    compound_joints=pairs("ing>ings heid>heids schap>schaps iteit>iteits > >s >en e>en"),
    clashing_letters="a[aeiu]|e[eiu]|i[eij]|o[eiou]|u[iu]",
    # Masculine and feminine nouns share one, common gender.
    gender_markers=dict(pairs("het>n dit>n elk>n ieder>n de>c deze>c elke>c iedere>c")),
    gender_endings=pairs("je>n ment>n isme>n um>n sel>n aat>n eem>n gram>n >c"),
    definite_articles={"c": "de", "n": "het", "plural": "de"},
    # As terms are cited, without an article: "elektrische stroom", but "elektrisch vermogen".
    agreement={
        "c": pairs("""
            e>e en>en ieel>iële aal>ale eel>ele aar>are uur>ure oot>ote oog>oge aag>age eed>ede ood>ode aam>ame eem>eme
            oon>one uut>ute eet>ete aat>ate ief>ieve oos>oze eus>euze ijf>ijve lf>lve >e l>lle t>tte k>kke n>nne m>mme
            s>sse
        """)
    },
    class_endings=pairs("isch>A lijk>A ig>A baar>A ief>A eel>A loos>A eerd>A ing>N heid>N tie>N iteit>N eren>V"),
    derivations={
        "action": pairs("en>ing eren>atie"),
        "participle": pairs("eren>eerd"),
        "active": pairs("en>end"),
        "agent": pairs("en>er elen>elaar eren>ator"),
        "quality": pairs(">heid >iteit ief>iviteit"),
    },
)
