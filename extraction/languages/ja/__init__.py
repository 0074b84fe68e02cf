"""Japanese."""

from extraction.languages import kana
from extraction.languages.base import Language, TermRules, VariantRule, WordFormation, senses, words
from extraction.languages.inflection import Inflection
from extraction.languages.ja.grammar import GRAMMAR

SCRIPT = "ぁ-ヿ一-鿿ｦ-ﾟ"
FUNCTION_WORDS = words("""
    の に は を が と で も へ や から まで より こと もの ため よう とき ところ これ それ この その など
    する ある いる なる できる れる られる ます です ない いう ください 場合 際 等 的 お ご 御
""")
_COMPOUND = "(?:F?[NEA]S{0,2}){0,4}F?[NE]S{0,2}"

TERM_RULES = TermRules(
    patterns=(
        _COMPOUND,
        f"{_COMPOUND}P{_COMPOUND}",
        f"(?:A|NS)D{_COMPOUND}",
        "AS",
        "[NE]C[NE]P?N",
    ),
    variant_rules=(
        VariantRule("coordination", "([NE])C[NE]P?(N)", (1, 2)),
        VariantRule("coordination", "[NE]C([NE]P?N)", (1,)),
        VariantRule("permutation", "([^P]+)P([^P]+)", (1, 2)),
        VariantRule("prefix", "F([NE].+)", (1,)),
        VariantRule("agglutination", "([NE]{2,}S?)[NS]", (1,)),
        VariantRule("modification", "AD?([NE]{2,})", (1,)),
        VariantRule("modification", "([NE])[FN](N)", (1, 2)),
    ),
    reference_headings=words("参考文献 引用文献 文献"),
)

INFLECTION = Inflection(
    keyed_by_lemma=True,
)

FORMATION = WordFormation(
    combining_forms=senses("""
        high: 高; low: 低; over: 過 超; under: 副 下; against: 抗 反; self: 自動 自己 オート; between: 間 相互;
        within: 内; not: 非 不 無; many: 多 マルチ; one: 単; half: 半; small: 小 微小 マイクロ; large: 大 マクロ;
        million: メガ; thousand: キロ; before: 前; after: 後; again: 再; equal: 等; far: 遠隔; life: 生物 バイオ;
        water: 水; air: 空気; earth: 地; heat: 熱; light: 光; electricity: 電気; heart: 心 心臓; blood: 血 血液;
        nerve: 神経; liver: 肝 肝臓; kidney: 腎 腎臓; stomach: 胃; lung: 肺; bone: 骨; skin: 皮膚; muscle: 筋;
        vessel: 血管; sugar: 糖; fat: 脂肪; cell: 細胞; disease: 症 病; pain: 痛; inflammation: 炎; study: 学;
        measure: 測定; meter: 計; treatment: 療法 治療; removal: 切除; shape: 形態
    """),
)

LANGUAGE = Language(
    code="ja",
    name="Japanese",
    aliases=words("japanese japonais japonaise japanisch jpn jp 日本語"),
    function_words=FUNCTION_WORDS,
    links={"の": "の"},
    spaced=False,
    script=SCRIPT,
    romanise=kana.romanise,
    term_rules=TERM_RULES,
    inflection=INFLECTION,
    formation=FORMATION,
    grammar=GRAMMAR,
)
