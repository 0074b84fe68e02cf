"""How Japanese builds compounds and phrases. Its nouns do not inflect."""

from extraction.languages.base import senses
from extraction.languages.grammar import Construction, Grammar

GRAMMAR = Grammar(
    constructions=(
        Construction("N", "{modifier}{head}", 0.7),
        Construction("N", "{modifier}の{head}", 0.3),
        Construction("E", "{modifier}{head}", 1),
        Construction("A", "{modifier}{head}", 0.75),
        Construction("A", "{modifier}な{head}", 0.25),
    ),
    joints=senses("of: の; without: なしの; and: と や および 及び; or: または"),
    joint_template="{modifier}{joint}{head}",
    head_before_link=False,
)
