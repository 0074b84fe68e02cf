"""A run's encoder. It is fixed when the run is planned, so one that is fetched meanwhile waits for the next run."""

from bilexweb.runs.inputs.stored import Inputs, options_of
from bilexweb.runs.models import Run
from extraction.alignment.options import Options
from extraction.messages import InputError, Message
from extraction.models.choice import chosen_encoder
from extraction.models.encoder import Encoder


def todays_encoder(options: Options) -> str:
    """The `Inputs.encoder` of a run with these options that is planned now."""
    encoder = chosen_encoder() if options.wants_encoder else None
    return encoder.fingerprint if encoder else ""


def encoder_of(run: Run, inputs: Inputs) -> Encoder | None:
    """The encoder for a job on this run. Raises InputError if the run is under way with one that this worker lacks."""
    if inputs.encoder == "" or not options_of(run).wants_encoder:
        return None
    encoder = chosen_encoder()
    # A lookup in a finished run can do with any encoder, since stored results are named after theirs.
    if run.is_active and inputs.encoder and not (encoder and encoder.fingerprint == inputs.encoder):
        raise InputError(
            "A worker lacks the encoder that this run began with. "
            "Give every worker the same BILEX_ENCODER, run “bilex install” there, and try again."
        )
    return encoder


def encoder_notes(run: Run) -> list[Message]:
    """What the run's page says if it had to go without the encoder."""
    options = options_of(run)
    if options.method == "combined" and options.encoder and Inputs.of(run).encoder == "":
        return [
            Message(
                "This run went without the multilingual encoder, so its ranking is weaker. "
                "An administrator can fetch it with “bilex install”."
            )
        ]
    return []
