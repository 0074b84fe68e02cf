"""`bilex align --ask-model`."""

import os
import time
from argparse import Namespace
from collections.abc import Sequence
from functools import partial

from bilexweb.cli.reading import report
from extraction import pipeline
from extraction.alignment import methods
from extraction.alignment.task import Task
from extraction.languages.pair import LanguagePair
from extraction.messages import InputError
from extraction.suggestions.asking import Asker, GivenUp, Progress, unanswered_warning
from extraction.suggestions.lists import SuggestionList
from extraction.suggestions.prompts import Topic
from extraction.suggestions.questions import bare_questions, questions_in_context
from extraction.suggestions.server import Server, connected_server
from extraction.suggestions.stored import StoredAnswers
from extraction.terms.term import Term


def server_to_ask(given: Namespace) -> Server | None:
    """None without --ask-model. Raises InputError if the flags and the settings do not go together."""
    if not given.ask_model:
        if given.subject or given.send_context:
            raise InputError("--subject and --send-context only go with --ask-model.")
        return None
    if given.method != "combined":
        raise InputError("Only the combined method uses suggestions.")
    server = connected_server(os.environ)
    if server is None:
        raise InputError("--ask-model needs a server. Set BILEX_MODEL_URL and BILEX_MODEL_NAME.")
    return server


def ask_model(
    given: Namespace, server: Server, task: Task, terms: Sequence[Term], texts: Sequence[str]
) -> SuggestionList:
    """The model's answers for these terms, as far as it gives them. `texts` are the source documents."""
    topic = Topic(LanguagePair(task.source.code, task.target.code), given.subject)
    stored = StoredAnswers(task.store, server.model, topic)
    known = {term.text: answer for term in terms if (answer := stored.get(term.text))}
    unanswered = [term for term in terms if term.text not in known]
    if known:
        report(f"Using the stored answers for {len(known)} terms")
    if unanswered:
        sent = "the subject and " * bool(given.subject) + f"{len(unanswered)} terms"
        context = ", each with a sentence and its best candidates," * given.send_context
        report(f"Sending {sent}{context} to {server.host}, for the model {server.model}")
    if given.send_context and unanswered:
        questions = questions_in_context(
            task.source, unanswered, texts, partial(pipeline.attested_candidates, methods.build(task))
        )
    else:
        questions = bare_questions(unanswered)

    progress = Progress()
    try:
        for answers in Asker(server, topic, progress).ask(questions, time.sleep):
            for answer in answers:
                stored.put(answer)
                known[answer.term] = answer
            if answers:
                report(f"Asking the model: {len(known)} of {len(terms)} terms")
    except GivenUp as error:
        report(f"Warning: {error.cause} {unanswered_warning(len(terms) - len(known))}")
    report(f"The model was sent {progress.requests} requests, and used {progress.tokens} tokens")
    return SuggestionList.of_answers(server.model, known.values())
