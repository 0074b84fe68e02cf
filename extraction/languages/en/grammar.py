"""How English inflects, derives words and builds phrases."""

from extraction.languages.base import pairs, senses
from extraction.languages.grammar import Construction, Grammar

_ING = "e>ing >ing t>tting p>pping n>nning g>gging m>mming l>lling d>dding"

GRAMMAR = Grammar(
    constructions=(
        Construction("A", "{modifier} {head}", 1),
        Construction("N", "{modifier} {head}", 0.88),
        Construction("N", "{head} of {modifier}", 0.12),
        Construction("E", "{modifier} {head}", 1),
        Construction("R", "{modifier} {head}", 1, head="A"),
        Construction("N", "{head} {modifier}", 1, head="V"),
    ),
    joints=senses("""
        of: of; to: to at; with: with; in: in into; by: by through; on: on across; for: for; without: without;
        under: under; against: against; between: between; and: and; or: or
    """),
    plurals=pairs("sis>ses s>ses x>xes ch>ches sh>shes ay>ays ey>eys oy>oys y>ies >s"),
    class_endings=pairs("""
        ic>A al>A ary>A ous>A ive>A able>A ible>A less>A ed>A ly>R tion>N sion>N ment>N ness>N ity>N ism>N ance>N ence>N
        ize>V ify>V
    """),
    verbs_serve_as_nouns=True,
    learned_endings=senses("""
        breakdown: -lysis; condition: -osis -ose; tumour: -oma; making: -esis; cutting: -tomy; shaping: -plasty;
        viewing: -scopy; growth: -plasia; lack: -penia; urine: -uria; breathing: -pnea -pnoea; flow: -rrhea -rrhoea;
        stop: -stasis; heart: -cardia; enlargement: -megaly; paralysis: -plegia; maker: -gen -genic; record: -gram;
        drug: -ine -in
    """),
    derivations={
        "action": pairs(f"{_ING} e>ation >ation e>ion t>tion >ment y>ication"),
        "participle": pairs("e>ed >ed y>ied p>pped t>tted l>lled n>nned"),
        "active": pairs(_ING),
        "agent": pairs("e>er >er e>or t>tor y>ier l>ller"),
        "adverb": pairs(">ly y>ily le>ly ic>ically"),
        "quality": pairs(">ness y>iness >ity e>ity le>ility"),
    },
)
