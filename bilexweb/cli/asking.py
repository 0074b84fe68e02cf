"""`bilex align --ask-model`."""

import os
import time
from argparse import Namespace

from bilexweb.cli.reading import report
from extraction.messages import InputError
from extraction.pipeline.workspace import Workspace
from extraction.suggestions.asking import Asker, GivenUp, Progress, unanswered_warning
from extraction.suggestions.server import Server, connected_server
from extraction.suggestions.stored import StoredAnswers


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


def ask_model(server: Server, stored: StoredAnswers, workspace: Workspace, sends_context: bool) -> None:
    """Stores the model's answers for the selected terms, as far as it gives them."""
    topic, terms = stored.topic, workspace.selection.terms
    known = {term.text for term in terms if stored.get(term.text)}
    unanswered = [term for term in terms if term.text not in known]
    if known:
        report(f"Using the stored answers for {len(known)} terms")
    if unanswered:
        sent = "the subject and " * bool(topic.subject) + f"{len(unanswered)} terms"
        context = ", each with a sentence and its best candidates," * sends_context
        report(f"Sending {sent}{context} to {server.host}, for the model {server.model}")
    questions = workspace.questions(unanswered, sends_context)

    progress = Progress()
    try:
        for answers in Asker(server, topic, progress).ask(questions, time.sleep):
            for answer in answers:
                stored.put(answer)
                known.add(answer.term)
            if answers:
                report(f"Asking the model: {len(known)} of {len(terms)} terms")
    except GivenUp as error:
        report(f"Warning: {error.cause} {unanswered_warning(len(terms) - len(known))}")
    report(f"The model was sent {progress.requests} requests, and used {progress.tokens} tokens")
