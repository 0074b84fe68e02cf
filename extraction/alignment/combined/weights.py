"""Where learning starts from, in log-odds. docs/methods.md says how they were chosen."""

WITH_ENCODER = {
    "none": 4.0,
    "context": 12.0,
    "context_hub": -6.0,
    "meaning": 1.5,
    "meaning_stands_out": 5.5,
    "meaning_hub": -8.0,
    "spelling": 0.5,
    "rewriting": 2.0,
    "all_covered": 3.5,
    "source_covered": 0.5,
    "rival": -2.0,
    "opposite": -1.5,
    "rarer": -0.8,
    "commoner": -0.1,
    "termhood": 2.4,
    "specificity_gap": -0.2,
    "fragment": -2.0,
    "other_class": -0.8,
    "verb": -3.0,
    "longer": -0.4,
    "other_length": -1.0,
    "loose": -3.0,
    "foreign": -0.9,
}
WITHOUT_ENCODER = {
    "none": 5.0,
    "context": 20.0,
    "context_hub": -15.0,
    "spelling": 1.5,
    "rewriting": 5.0,
    "all_covered": 5.0,
    "source_covered": 2.5,
    "rival": -2.5,
    "opposite": -1.5,
    "rarer": -0.7,
    "commoner": -0.3,
    "termhood": 2.8,
    "specificity_gap": -0.4,
    "fragment": -2.0,
    "other_class": -0.8,
    "verb": -3.0,
    "longer": -0.8,
    "other_length": -1.0,
    "loose": -2.4,
    "foreign": -1.5,
}

EVIDENCE = ("context", "meaning", "meaning_stands_out", "spelling", "rewriting", "all_covered", "source_covered")

# A general dictionary is often right, but its sense may not be the subject's: evidence can outweigh it.
LISTED = 3.0
