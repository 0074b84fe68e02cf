"""How German inflects, derives words and builds compounds and phrases."""

from extraction.languages.base import pairs, senses
from extraction.languages.grammar import Construction, Endings, Grammar


def _declined(ending: str) -> Endings:
    """An adjective in the nominative without an article, as terms are cited: "elektrischer Strom"."""
    return pairs(f"hoch>hoh{ending} bel>bl{ending} kel>kl{ending} euer>eur{ending} e>{ending} >{ending}")


GRAMMAR = Grammar(
    constructions=(
        Construction("A", "{modifier} {head}", 0.9),
        Construction("A", "{modifier}{+}{head}", 0.1),
        Construction("N", "{modifier}{+}{head}", 0.94),
        Construction("N", "{head} von {modifier}", 0.06),
        Construction("E", "{modifier}-{head}", 1),
        Construction("R", "{modifier} {head}", 1, head="A"),
    ),
    joints=senses("""
        of: von der des vom; to: zu zur zum; with: mit; in: in im; by: durch; on: auf an am; for: für; without: ohne;
        under: unter; against: gegen; between: zwischen; and: und; or: oder
    """),
    compound_joints=pairs("""
        ung>ungs heit>heits keit>keits schaft>schafts tät>täts ion>ions ling>lings tum>tums ie>ie ee>ee e>en e>e e> >
    """),
    gender_markers=dict(
        pairs("""
            das>n dieses>mn eine>f die>f diese>f zur>f einer>f einen>m den>m diesen>m der>mf dieser>mf ein>mn
            dem>mn des>mn einem>mn eines>mn diesem>mn im>mn am>mn vom>mn zum>mn beim>mn ins>n
        """)
    ),
    gender_endings=pairs("""
        ung>f heit>f keit>f schaft>f tät>f ion>f ik>f ur>f enz>f anz>f ei>f chen>n lein>n ment>n um>n nis>n ma>n
        en>n e>f >m
    """),
    agreement={"m": _declined("er"), "f": _declined("e"), "n": _declined("es")},
    class_endings=pairs("isch>A lich>A ig>A bar>A iv>A ell>A los>A iert>A ieren>V"),
    learned_endings=senses("""
        breakdown: -lyse; condition: -ose; tumour: -om; making: -ese; cutting: -tomie; shaping: -plastik;
        viewing: -skopie; growth: -plasie; lack: -penie; urine: -urie; breathing: -pnoe; flow: -rrhö; stop: -stase;
        heart: -kardie; enlargement: -megalie; paralysis: -plegie; maker: -gen; record: -gramm; drug: -in
    """),
    derivations={
        "action": pairs("en>ung rn>rung eln>lung ieren>ation"),
        "participle": pairs("ieren>iert"),
        "active": pairs("n>nd"),
        "agent": pairs("en>er eln>ler ieren>ator"),
        "quality": pairs(">heit >keit >ität"),
    },
)
