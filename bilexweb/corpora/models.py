from django.db import models
from django.utils.translation import gettext_lazy as _

from bilexweb.projects.models import Project


class Discourse(models.TextChoices):
    SCIENTIFIC = "scientific", _("Scientific")
    POPULAR = "popular", _("Popular")


class Document(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="documents")
    name = models.TextField()
    language = models.CharField(max_length=8)
    # The language that the text seems to be in instead. Runs leave the document out until a user decides.
    suspected_language = models.CharField(max_length=8, blank=True, db_column="seems")
    discourse = models.CharField(max_length=12, choices=Discourse, blank=True)
    file = models.TextField()  # of the text as it is analysed, in UTF-8
    digest = models.CharField(max_length=64)  # of its words, to find duplicates
    chunks = models.JSONField()  # the digest of each part that is tagged by itself
    words = models.IntegerField()
    warnings = models.JSONField(default=list)  # Messages from its reader
    # These three are empty unless it is a side of a bilingual file.
    file_id = models.CharField(max_length=64, blank=True, default="")  # the same on both sides
    segments = models.TextField(blank=True, default="")  # a stored file; see segments.py
    sentence_pairs = models.IntegerField(default=0)
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["name", "id"]
        constraints = [
            models.UniqueConstraint(fields=["project", "language", "digest", "file_id"], name="no_duplicate_document")
        ]
        indexes = [
            models.Index(fields=["file"], name="documents_by_file"),
            models.Index(fields=["file_id"], name="documents_by_file_id"),
            models.Index(fields=["segments"], name="documents_by_segments"),
        ]

    @property
    def key(self) -> str:
        """Names it within its side by its content, so it is the same after deleting it and uploading it again."""
        return self.file_id or self.digest


class PairCorrection(models.Model):
    """An owner's word on whether two documents translate each other. It outlives runs, and the documents too."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="pair_corrections")
    source = models.CharField(max_length=64)  # a Document.key
    target = models.CharField(max_length=64)
    is_paired = models.BooleanField()

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["project", "source", "target"], name="one_correction_a_pair")]


class Resource(models.Model):
    class Kind(models.TextChoices):
        DICTIONARY = "dictionary", _("Dictionary")
        THESAURUS = "thesaurus", _("Thesaurus")
        REFERENCE = "reference", _("Reference list")
        SUGGESTIONS = "suggestions", _("Suggestion list")

    project = models.ForeignKey(Project, models.CASCADE, related_name="resources")
    kind = models.CharField(max_length=12, choices=Kind)
    name = models.TextField()
    original = models.TextField()  # the file as uploaded, to read again with other columns
    file = models.TextField()  # what was read from it, as JSON
    size = models.IntegerField()  # pairs or concepts
    preview = models.JSONField(default=list)  # a table's first rows
    sample = models.JSONField(default=list)  # the first pairs
    columns = models.JSONField(null=True)  # of the source and the target, from 0
    skipped = models.JSONField(default=list)  # Messages, for the first lines that were
    skipped_count = models.IntegerField(default=0)
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]
