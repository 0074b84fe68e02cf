"""Fits the termhood, the ranking and the confidence, and writes the files in extraction/models/weights.

It fits those of no encoder, and then those of the encoder that BILEX_ENCODER names, or of the default one. Each
table that it prints has the figures with each domain held out.
"""

import argparse

from benchmarks.common import encodings
from benchmarks.fit import ranking, termhood

parser = argparse.ArgumentParser("python -m benchmarks.fit", description=__doc__)
parser.add_argument(
    "--only", choices=("termhood", "ranking"), help="fit one part; the confidence goes with the ranking"
)
parser.add_argument("--encoder", choices=("with", "without"), help="fit the ranking for one of the two files")
parser.add_argument("--rounds", type=int, default=1, help="times to train with the last weights and fit again")
parser.add_argument("--from-scratch", action="store_true", help="start from the features' signs; give 3 rounds")
given = parser.parse_args()

if given.only != "ranking":
    termhood.main()
if given.only != "termhood":
    for name, encoder in (("without", None), ("with", encodings().encoder)):
        if given.encoder in (None, name):
            ranking.main(encoder, given.rounds, given.from_scratch)
