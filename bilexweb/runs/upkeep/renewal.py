"""Remaking the indexes of a finished run, after an upgrade changed the stored format or a tagger.

The run keeps its inputs, terms and candidates. Its sides are stored again, since sentences may be numbered differently.
For the same reason, its examples of sentence pairs are dropped until the next update.
"""

from collections.abc import Callable, Iterable

from bilexweb.runs.execution.workspace import ProjectWorkspace
from bilexweb.runs.inputs.stored import Inputs
from bilexweb.runs.models import Candidate, Run, StoredCorpus
from bilexweb.runs.results.sides import CorpusRows
from bilexweb.runs.upkeep.files import hold_files
from extraction.pipeline.corpus import SideInput
from extraction.terms.phrases import look_up


def has_sides(run: Run, inputs: Inputs) -> bool:
    """Whether the run's sides in the database are those of the indexes that these inputs name."""
    names = dict(StoredCorpus.objects.filter(pk__in=run.sides).values_list("id", "name"))
    return [names.get(side) for side in run.sides] == [side["index"] for side in inputs.sides]


def renewal_writer(run: Run, workspace: ProjectWorkspace) -> Callable[[], None]:
    """`workspace` has today's indexes. The result moves the run to them, if it is not there yet."""
    renewed = Inputs.of(run).renewed()
    if has_sides(run, renewed):
        return lambda: None
    terms = [original or text for original, text in run.terms.values_list("original", "text")]
    candidates = Candidate.objects.filter(term__run=run).order_by().distinct()
    targets = set(candidates.filter(frequency__gt=0).values_list("text", flat=True))
    targets.update(*candidates.values_list("parts", flat=True))
    write_source = _side_with_units(workspace.corpora.rows[0], renewed.sides[0], terms)
    write_target = _side_with_units(workspace.corpora.rows[1], renewed.sides[1], sorted(targets))

    def write() -> None:
        run.source_side = write_source()
        run.target_side = write_target()
        run.save(update_fields=["source_side", "target_side"])
        run.terms.filter(sentence_pairs__gt=0).update(pair_examples={})
        hold_files(run, renewed.files())

    return write


def _side_with_units(rows: CorpusRows, side: SideInput, shown: Iterable[str]) -> Callable[[], StoredCorpus]:
    """The result writes the side, with a unit for each text that the run shows."""
    terms = filter(None, (look_up(rows.index, text) for text in shown))
    write_side = rows.side_writer(side["documents"])
    write_units = rows.unit_writer(terms)

    def write() -> StoredCorpus:
        written = write_side()
        write_units(written.pk)
        return written

    return write
