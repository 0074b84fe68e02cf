"""A termbase's entries. They hold their own words, and outlive any project, run, document or tagger."""

from dataclasses import fields

from django.contrib.auth.models import User
from django.contrib.postgres.fields import ArrayField
from django.contrib.postgres.indexes import GinIndex
from django.db import models
from django.db.models import Q
from django.db.models.functions import MD5
from django.utils.translation import gettext_lazy as _

from bilexweb.jobs.models import Job
from bilexweb.projects.models import Termbase
from extraction.formats.termbases.entries import Entry, EntryTerm

TERM_FIELDS = [field.name for field in fields(EntryTerm)]
CONCEPT_FIELDS = [field.name for field in fields(Entry) if field.name not in ("terms", "line")]


class Concept(models.Model):
    termbase = models.ForeignKey(Termbase, models.CASCADE, related_name="concepts", db_index=False)
    heading = models.TextField()  # its first term as a search compares it, to sort by
    identifier = models.TextField(blank=True)  # in the file that it was imported from
    subject = models.TextField(blank=True)  # several stand one a line
    definition = models.TextField(blank=True)
    definitions = models.JSONField(default=dict)  # by language or variety
    note = models.TextField(blank=True)
    fields = models.JSONField(default=dict)
    language_fields = models.JSONField(default=dict)
    # The entry as the last imported file had it, and that file's name. They tell what a later file changes.
    last_import = models.JSONField(null=True)
    last_import_name = models.TextField(blank=True)
    deleted = models.BooleanField(default=False)
    version = models.IntegerField(default=0)

    class Meta:
        ordering = ["heading", "id"]
        indexes = [models.Index(fields=["termbase", "heading", "id"], name="concepts_in_order")]

    @property
    def owner(self) -> Termbase:
        return self.termbase

    def entry(self) -> Entry:
        """A copy of its content, which may be changed freely."""
        terms = [EntryTerm(**{name: getattr(term, name) for name in TERM_FIELDS}) for term in self.terms.all()]
        return Entry(terms, **{name: getattr(self, name) for name in CONCEPT_FIELDS}).copy()


class ConceptTerm(models.Model):
    class Status(models.TextChoices):
        PREFERRED = "preferred", _("preferred")
        ADMITTED = "admitted", _("admitted")
        DEPRECATED = "deprecated", _("deprecated")

    class PartOfSpeech(models.TextChoices):
        NOUN = "noun", _("noun")
        VERB = "verb", _("verb")
        ADJECTIVE = "adjective", _("adjective")
        ADVERB = "adverb", _("adverb")
        OTHER = "other", _("other")

    class Gender(models.TextChoices):
        MASCULINE = "masculine", _("masculine")
        FEMININE = "feminine", _("feminine")
        NEUTER = "neuter", _("neuter")
        OTHER = "other", _("other")

    class Type(models.TextChoices):
        FULL_FORM = "fullForm", _("full form")
        ACRONYM = "acronym", _("acronym")
        ABBREVIATION = "abbreviation", _("abbreviation")
        SHORT_FORM = "shortForm", _("short form")
        VARIANT = "variant", _("variant")
        PHRASE = "phrase", _("phrase")

    concept = models.ForeignKey(Concept, models.CASCADE, related_name="terms")
    termbase = models.ForeignKey(Termbase, models.CASCADE, related_name="+", db_index=False)
    language = models.CharField(max_length=8)
    text = models.TextField()
    key = models.TextField()  # squashed
    search = models.TextField()
    status = models.CharField(max_length=12, choices=Status, blank=True)
    part_of_speech = models.CharField(max_length=12, choices=PartOfSpeech, blank=True)
    gender = models.CharField(max_length=12, choices=Gender, blank=True)
    term_type = models.CharField(max_length=12, choices=Type, blank=True)
    context = models.TextField(blank=True)
    context_source = models.TextField(blank=True)
    note = models.TextField(blank=True)
    variety = models.TextField(blank=True)
    fields = models.JSONField(default=dict)
    claims = ArrayField(models.BigIntegerField(), default=list)  # see pairs.py
    filled = models.JSONField(default=dict)  # see filling.py
    filled_by = ArrayField(models.BigIntegerField(), default=list)  # the claims in `filled`, sorted, to search by

    class Meta:
        db_table = "lexicon_term"
        ordering = ["id"]
        indexes = [
            models.Index(fields=["termbase", "language", "key"], name="terms_by_key"),
            GinIndex(fields=["claims"], name="terms_by_claim", fastupdate=False),
            GinIndex(fields=["filled_by"], name="terms_by_filling", fastupdate=False),
            models.Index(fields=["termbase"], condition=Q(filled_by__0__lt=0), name="terms_filled_by_action"),
        ]


class Summary(models.Model):
    """All that the list filters and sorts an entry by, in one narrow row. `summaries.py` keeps it up to date.

    Asking the entries and their terms instead takes many times longer in a large termbase.
    """

    concept = models.OneToOneField(Concept, models.CASCADE, primary_key=True, related_name="summary")
    termbase = models.ForeignKey(Termbase, models.CASCADE, related_name="+", db_index=False)
    deleted = models.BooleanField()
    is_defined = models.BooleanField()  # as a whole or in any language
    has_conflict = models.BooleanField()  # two terms of one language or variety are preferred
    has_duplicate = models.BooleanField()  # another entry holds one of its terms
    # In these three, each item has a line break before and after it.
    languages = models.TextField()  # in which it has a term that is not deprecated
    statuses = models.TextField()
    subjects = models.TextField()
    heading = models.TextField()
    search = models.TextField()  # its terms as a search compares them, one a line

    class Meta:
        indexes = [
            models.Index(fields=["termbase", "deleted", "heading", "concept"], name="summaries_in_order"),
            models.Index("termbase", MD5("subjects"), condition=Q(deleted=False), name="summaries_by_subject"),
        ]


class Revision(models.Model):
    """An entry as it stood after a change."""

    class Action(models.TextChoices):
        REVIEWED = "reviewed", _("Changed in review")
        EDITED = "edited", _("Edited")
        IMPORTED = "imported", _("Imported")
        FILLED = "filled", _("Filled in or emptied")
        MERGED = "merged", _("Merged")
        SPLIT = "split", _("Split")
        DELETED = "deleted", _("Deleted")
        RESTORED = "restored", _("Restored")

    concept = models.ForeignKey(Concept, models.CASCADE, related_name="revisions")
    action = models.CharField(max_length=10, choices=Action)
    entry = models.JSONField()
    user = models.ForeignKey(User, models.PROTECT, null=True, db_index=False)
    time = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]


class ImportBatch(models.Model):
    """Some steps of an import that are yet to be taken. The transaction that takes them deletes the row."""

    job = models.ForeignKey(Job, models.CASCADE, related_name="+")
    steps = models.JSONField()  # see importing/planning.py
    last_revision = models.BigIntegerField()  # the id of the latest Revision when they were planned

    class Meta:
        ordering = ["id"]
