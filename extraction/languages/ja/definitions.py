"""How Japanese texts define a term."""

from extraction.languages.entries import DefinitionRules

_OPENING = "(?:^|、)[「『]?"
_ASIDE = r"[」』]?(?:\([^()]{1,40}\))?"  # often its reading

RULES = DefinitionRules(
    patterns=(
        f"{_OPENING}{{term}}{_ASIDE}(?:とは|というのは).{{8,}}",
        f"^[「『]?{{term}}{_ASIDE}は.{{5,}}(?:のこと(?:である|です|をいう|を言う)?|を(?:指す|指します|意味する|いう)|の一[つ種](?:である|です)?)。",
        f"^.{{10,}}を、?[「『]?{{term}}{_ASIDE}と(?:いう|言う|いいます|言います|呼ぶ|呼びます|称する)。",
        f"^.{{10,}}は、?[「『]?{{term}}{_ASIDE}と呼ばれ(?:る|ます|ている)。",
    ),
    cue="とは|という|のこと|指[すし]|意味|をいう|の一|と[言呼称い]",
    dependent="^(?:これ|それ|この|その|また|しかし|そして|なお|ただし)|次の|上記|下記",
)
