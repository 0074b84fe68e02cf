"""The default ranking. Proposers name candidates, signals score them, and a conditional logit weighs the signals.

task → training.train → trust.with_suggestions → update.update, with the decisions → ranker.Combined → candidates

Each of the first three gives a Model.
"""
