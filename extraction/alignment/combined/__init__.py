"""The default ranking. Proposers name candidates, signals score them, and a conditional logit weighs the signals.

task → training.train → Model → update.update, with the decisions → Model → ranker.Combined → candidates
"""
