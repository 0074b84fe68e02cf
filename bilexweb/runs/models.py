"""What a run computes, all of which can be computed again, and the spellings that users want its terms in."""

from collections.abc import Collection
from typing import Any

from django.contrib.auth.models import User
from django.contrib.postgres.fields import ArrayField
from django.contrib.postgres.indexes import GinIndex
from django.db import models
from django.utils.translation import gettext_lazy as _

from bilexweb.corpora.models import Discourse
from bilexweb.projects.models import Project
from extraction.translated.sentence_pairs import DocumentPair


class StoredCorpus(models.Model):
    """One language's documents as analysed. Runs over the same documents share it."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="sides")
    name = models.TextField()  # of its index in the storage

    class Meta:
        db_table = "runs_side"
        constraints = [models.UniqueConstraint(fields=["project", "name"], name="one_side_an_index")]


class Passage(models.Model):
    """A sentence of a side, for the concordances."""

    pk = models.CompositePrimaryKey("side", "number")
    side = models.ForeignKey(StoredCorpus, models.CASCADE, db_index=False, db_constraint=False)
    number = models.IntegerField()
    document = models.TextField()
    text = models.TextField()


class Unit(models.Model):
    """A word or phrase of a side, with its evidence."""

    pk = models.CompositePrimaryKey("side", "key")
    side = models.ForeignKey(StoredCorpus, models.CASCADE, db_index=False, db_constraint=False)
    key = models.TextField()  # its text, squashed
    text = models.TextField()
    search = models.TextField()
    spellings = ArrayField(models.TextField())  # squashed; each belongs to one unit of the side
    frequency = models.IntegerField()
    forms = models.JSONField()  # [text, count]
    variants = models.JSONField()  # [text, count, kind]
    base = models.JSONField(null=True)  # the same, if it is a variant itself
    examples = ArrayField(models.IntegerField())  # passage number, start, end, and so on
    facts = models.JSONField(null=True)  # for its entry: see extraction/terms/facts.py

    class Meta:
        # With a run's rows pending in it until the next vacuum, Postgres would pass over the index.
        indexes = [GinIndex(fields=["spellings"], name="unit_spellings", fastupdate=False)]


class RunQuerySet(models.QuerySet["Run"]):
    def active(self) -> "RunQuerySet":
        return self.filter(status__in=[Run.Status.QUEUED, Run.Status.RUNNING])

    def published(self) -> "RunQuerySet":
        """The finished runs that have candidates, newest first."""
        return self.filter(status=Run.Status.DONE).exclude(kind=Run.Kind.EVALUATION).order_by("-id")

    def without_inputs(self) -> "RunQuerySet":
        """Leaves the large columns to be loaded when they are used."""
        return self.defer("inputs", "rounds", "files", "document_pairs")

    def current(self, project: Project) -> "Run | None":
        """The run whose terms and candidates users see."""
        return self.filter(project=project).published().without_inputs().first()


class Run(models.Model):
    class Status(models.TextChoices):
        QUEUED = "queued", _("Queued")
        RUNNING = "running", _("Running")
        DONE = "done", _("Done")
        FAILED = "failed", _("Failed")
        CANCELLED = "cancelled", _("Cancelled")

    class Kind(models.TextChoices):
        FULL = "full", _("Run")
        UPDATE = "update", _("Update of suggestions")
        EVALUATION = "evaluation", _("Evaluation")

    class Stage(models.TextChoices):
        WAITING = "waiting", _("Waiting for its turn")
        PLANNING = "planning", _("Waiting for a worker")
        TAGGING = "tagging", _("Tagging and lemmatising")
        EXTRACTING = "extracting", _("Extracting terms")
        PAIRING = "pairing", _("Preparing the two sides")
        SELECTING = "selecting", _("Matching the dictionaries")
        ENCODING = "encoding", _("Encoding terms")  # where a run of release 1.0.0 may have stopped
        LEARNING = "learning", _("Building context vectors")
        ASKING = "asking", _("Asking the language model")
        RANKING = "ranking", _("Ranking candidates")
        EVALUATING = "evaluating", _("Scoring against the reference")
        CATCHING_UP = "catching_up", _("Adding the latest lookups")
        FINISHED = "finished", _("Finished")

    project = models.ForeignKey(Project, models.CASCADE, related_name="runs")
    user = models.ForeignKey(User, models.SET_NULL, null=True)
    kind = models.CharField(max_length=12, choices=Kind, default=Kind.FULL)
    options = models.JSONField()  # the fields of extraction's Options
    discourse = models.CharField(max_length=12, choices=Discourse, blank=True)
    reference = models.BigIntegerField(null=True)  # an evaluation's Resource; none for the accepted pairs
    label = models.TextField(blank=True)  # that resource's name

    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED)
    stage = models.CharField(max_length=12, choices=Stage, default=Stage.WAITING)
    progress = models.FloatField(default=0)
    error = models.JSONField(null=True)  # a Message
    created = models.DateTimeField(auto_now_add=True)
    finished = models.DateTimeField(null=True)

    inputs = models.JSONField(default=dict)  # see inputs/stored.py
    rounds = models.JSONField(db_default=[])  # of its plan, those that have not begun
    last_answer = models.BigIntegerField(db_default=0)  # the id of the model's latest answer, once it has been asked
    files = ArrayField(models.TextField(), default=list)  # that it needs in the storage
    source_side = models.ForeignKey(StoredCorpus, models.SET_NULL, null=True, related_name="+")
    target_side = models.ForeignKey(StoredCorpus, models.SET_NULL, null=True, related_name="+")
    notes = models.JSONField(default=list)  # Messages
    figures = models.JSONField(default=dict)  # comparability and coverage
    document_pairs = models.JSONField(default=list)  # rows of extraction's DocumentPair
    measures = models.JSONField(null=True)  # of an evaluation
    asking = models.JSONField(null=True)  # the fields of extraction's Progress, if a model was asked

    objects = RunQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]

    @property
    def is_active(self) -> bool:
        return self.status in (self.Status.QUEUED, self.Status.RUNNING)

    @property
    def sides(self) -> tuple[int, int]:
        """The ids of the source and the target side. Before they are stored, ids that no side has."""
        return self.source_side_id or 0, self.target_side_id or 0


def current_figures(project: Project) -> dict[str, Any] | None:
    """The comparability and coverage that the current run found, if there is one."""
    run = Run.objects.current(project)
    return run.figures if run else None


def current_document_pairs(project: Project) -> list[DocumentPair]:
    """The pairs of documents that the current run took its sentence pairs from."""
    rows = Run.objects.filter(project=project).published().values_list("document_pairs", flat=True).first()
    return [DocumentPair(*row) for row in rows or ()]


class Respelling(models.Model):
    """A reviewer's spelling of a source term. Like a decision, it holds its own words and outlives any run."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="respellings")
    original = models.TextField()  # as the documents have it
    text = models.TextField()

    class Meta:
        ordering = ["id"]


class RankedTermQuerySet(models.QuerySet["RankedTerm"]):
    def extracted_as(self, texts: Collection[str]) -> "RankedTermQuerySet":
        """The terms that had these texts before any respelling."""
        return self.filter(models.Q(original="", text__in=texts) | models.Q(original__in=texts))


class RankedTerm(models.Model):
    """A source term with candidates. Nobody sees it before its run is done."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="terms", db_index=False)
    position = models.IntegerField()  # a corrected term shares that of the term that it corrects
    text = models.TextField()
    original = models.TextField(db_default="")  # as the documents have it, if a reviewer has respelled it
    variant_of = models.TextField(db_default="")  # the listed term that it is a variant or the acronym of
    search = models.TextField()  # its spellings, as a search compares them
    spellings = ArrayField(models.TextField())  # squashed; decisions are found by these
    frequency = models.IntegerField()
    pattern = models.TextField()
    length = models.IntegerField()
    termhood = models.FloatField()
    specificity = models.FloatField()
    c_value = models.FloatField()
    cohesion = models.FloatField()
    spread = models.FloatField()
    confidence = models.FloatField(null=True)  # of its first candidate
    requested = models.BooleanField()

    # From translated text: see extraction/translated/evidence.py.
    sentence_pairs = models.IntegerField(db_default=0)  # that have it
    translations = models.JSONField(db_default=[])  # the text and sentence_pairs of each, commonest first
    inconsistent = models.BooleanField(db_default=False)  # translated in several ways
    pair_examples = models.JSONField(db_default={})  # Examples, by the text of a candidate or translation

    objects = RankedTermQuerySet.as_manager()

    class Meta:
        db_table = "runs_term"
        ordering = ["position", "id"]
        indexes = [models.Index(fields=["run", "position"], name="terms_in_order")]

    @property
    def extracted_text(self) -> str:
        return self.original or self.text


class Candidate(models.Model):
    # Unconstrained, as checking a key for each row would double the time to store a run.
    term = models.ForeignKey(RankedTerm, models.CASCADE, related_name="candidates", db_constraint=False)
    rank = models.SmallIntegerField()
    text = models.TextField()
    spellings = ArrayField(models.TextField())
    frequency = models.IntegerField()  # 0 for a proposal that the target corpus lacks
    score = models.FloatField()
    confidence = models.FloatField(null=True)
    reasons = models.JSONField()  # Messages
    parts = ArrayField(models.TextField(), db_default=[])  # what the target corpus has of a proposal that it lacks
    sentence_pairs = models.IntegerField(db_default=0)  # that have both it and its term

    class Meta:
        ordering = ["rank"]
