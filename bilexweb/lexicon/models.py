"""A termbase's entries. They hold their own words, and outlive any project, run, document or tagger."""

from dataclasses import fields

from django.contrib.auth.models import User
from django.contrib.postgres.fields import ArrayField
from django.contrib.postgres.indexes import GinIndex
from django.db import models
from django.db.models import Exists, OuterRef, Q, Value
from django.db.models.functions import Concat
from django.db.models.lookups import Contains
from django.utils.translation import gettext_lazy as _

from bilexweb.jobs.models import Job
from bilexweb.projects.models import Termbase
from extraction.formats.termbases.entries import Entry, EntryTerm
from extraction.spelling import search_key

TERM_FIELDS = [field.name for field in fields(EntryTerm)]
CONCEPT_FIELDS = [field.name for field in fields(Entry) if field.name not in ("terms", "line")]


class ConceptQuerySet(models.QuerySet["Concept"]):
    def flagged(self) -> "ConceptQuerySet":
        """Adds `has_duplicate`: another entry holds one of its terms; `has_conflict`: two of them are preferred."""
        own = ConceptTerm.objects.filter(concept=OuterRef("pk"))
        elsewhere = ConceptTerm.objects.filter(
            termbase=OuterRef("termbase"), language=OuterRef("language"), key=OuterRef("key"), concept__deleted=False
        ).exclude(concept=OuterRef("concept"))
        preferred = ConceptTerm.objects.filter(
            concept=OuterRef("concept"), language=OuterRef("language"), variety=OuterRef("variety"), status="preferred"
        )
        return self.annotate(
            has_duplicate=Exists(own.filter(Exists(elsewhere))),
            has_conflict=Exists(own.filter(Exists(preferred.exclude(pk=OuterRef("pk"))), status="preferred")),
        )

    def subjects(self) -> list[str]:
        """Each subject field that some entry has, in alphabetical order."""
        texts = self.order_by().values_list("subject", flat=True).distinct()
        return sorted({line for text in texts for line in text.splitlines() if line}, key=search_key)

    def matching(self, search: str = "", status: str = "", subject: str = "", flag: str = "") -> "ConceptQuerySet":
        """The entries that pass these filters. `flag` is "duplicate", "conflict" or "deleted"."""
        found = self.filter(deleted=flag == "deleted")
        terms = ConceptTerm.objects.filter(concept=OuterRef("pk"))
        if search:
            found = found.filter(Exists(terms.filter(search__contains=search_key(search))))
        if status:
            found = found.filter(Exists(terms.filter(status=status)))
        if subject:
            lines = Concat(Value("\n"), "subject", Value("\n"), output_field=models.TextField())
            found = found.filter(Contains(lines, f"\n{subject}\n"))
        return found.flagged().filter(**{f"has_{flag}": True}) if flag in ("duplicate", "conflict") else found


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

    objects = ConceptQuerySet.as_manager()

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
