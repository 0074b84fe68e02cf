"""Remaking the indexes of a finished run, after an upgrade changed the stored format or a tagger.

The run keeps its terms and candidates. Its sides are stored again, since sentences may be numbered differently.
"""

from collections.abc import Callable

from bilexweb.runs import inputs
from bilexweb.runs.models import Candidate, Run
from bilexweb.runs.sides import side_writer, unit_writer
from bilexweb.runs.workspace import Workspace
from extraction.terms.phrases import look_up


def renewal_writer(run: Run, workspace: Workspace) -> Callable[[], None]:
    """`workspace` has today's indexes. The result moves the run to them, if it is not there yet."""
    renewed = inputs.renewed(run.inputs)
    if renewed == run.inputs:
        return lambda: None
    shown = (
        run.terms.values_list("text", flat=True),
        Candidate.objects.filter(term__run=run, frequency__gt=0).values_list("text", flat=True).order_by().distinct(),
    )
    writers = []
    for index, side, texts in zip((workspace.task.source, workspace.task.target), renewed["sides"], shown, strict=True):
        terms = filter(None, (look_up(index, text) for text in texts))
        writers.append((side_writer(run.project, index, side["documents"]), unit_writer(run.project, index, terms)))

    def write() -> None:
        sides = []
        for write_side, write_units in writers:
            sides.append(write_side())
            write_units(sides[-1].pk)
        run.source_side, run.target_side = sides
        run.inputs = renewed
        run.files = sorted({*run.files, *inputs.files_of(renewed), *workspace.store.models})
        run.save(update_fields=["source_side", "target_side", "inputs", "files"])

    return write
