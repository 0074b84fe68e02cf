"""What the routes of termbases and entries take and give."""

from typing import Any

from rest_framework import serializers

from bilexweb.common.versions import VersionSerializer
from bilexweb.corpora.api import ColumnsSerializer, SelectionSerializer, TableUploadSerializer
from bilexweb.lexicon.listing import SHOWN_OF_TERM
from bilexweb.lexicon.models import Concept, ConceptTerm, Revision
from extraction.formats.termbases.entries import ENTRY_TEXTS, LONGEST_TERM, PICKLISTS
from extraction.formats.termbases.language_tags import declared_tag
from extraction.messages import InputError

MOST_EDITED = 1000  # entries in one request
_MOST_LANGUAGES = 100


def language_code(text: str) -> str:
    """The code of the language that a code or a name stands for, without its region. Raises InputError if none."""
    if code := declared_tag(text).partition("-")[0]:
        return code
    raise InputError("“{code}” is not a language code, such as en or en-GB.", code=text[:40])


class LanguagesField(serializers.ListField):
    """Language codes, given one by one or parted by commas. The words in `also` pass as they are."""

    def __init__(self, also: tuple[str, ...] = (), **options: Any) -> None:
        self.also = also
        super().__init__(child=serializers.CharField(allow_blank=True), max_length=_MOST_LANGUAGES, **options)

    def to_internal_value(self, data: Any) -> list[str]:
        texts = super().to_internal_value([data] if isinstance(data, str) else data)
        words = [word.strip() for text in texts for word in text.split(",") if word.strip()]
        return list(dict.fromkeys(word if word in self.also else language_code(word) for word in words))


def _texts_by_name(**options: Any) -> Any:
    return serializers.DictField(child=serializers.CharField(allow_blank=True), **options)


class EntryTermSerializer(serializers.ModelSerializer):
    text = serializers.CharField(max_length=LONGEST_TERM)
    variety = serializers.CharField(max_length=60, required=False, allow_blank=True, help_text="Such as `en-GB`.")
    fields = _texts_by_name(required=False, help_text="Further fields, by name. If left out, they stay as they are.")
    filled = serializers.ListField(
        child=serializers.CharField(), read_only=True, help_text="What was filled in, and not edited since."
    )

    class Meta:
        model = ConceptTerm
        fields = SHOWN_OF_TERM


class EntrySerializer(serializers.ModelSerializer):
    terms = EntryTermSerializer(many=True)
    other_terms = EntryTermSerializer(
        many=True,
        required=False,
        help_text="In languages other than the project's or the chosen ones. If left out, they stay as they are.",
    )
    definitions = _texts_by_name(required=False, help_text="By language or variety.")
    fields = _texts_by_name(required=False, help_text="Further fields, by name. If left out, they stay as they are.")
    language_fields = serializers.DictField(
        child=_texts_by_name(), required=False, help_text="The same, by language or variety."
    )
    version = serializers.IntegerField(
        required=False, help_text="Send it back, and a colleague's newer change gives 409."
    )
    has_duplicate = serializers.BooleanField(read_only=True)
    has_conflict = serializers.BooleanField(read_only=True)

    class Meta:
        model = Concept
        fields = """id identifier terms other_terms subject definition definitions note fields language_fields deleted
            version has_duplicate has_conflict""".split()
        read_only_fields = ["identifier", "deleted"]


class RevisionSerializer(serializers.ModelSerializer):
    user = serializers.CharField()

    class Meta:
        model = Revision
        fields = ["id", "action", "user", "time", "entry"]


class FilterSerializer(serializers.Serializer):
    search = serializers.CharField(default="", allow_blank=True)
    status = serializers.ChoiceField(ConceptTerm.Status.choices, default="", allow_blank=True)
    subject = serializers.CharField(default="", allow_blank=True)
    flag = serializers.ChoiceField(["duplicate", "conflict", "deleted"], default="", allow_blank=True)
    missing = LanguagesField(
        ("definition",), default=list, help_text="Languages in which an entry has no usable term, or `definition`."
    )
    languages = LanguagesField(default=list, help_text="Those to show or export, such as `en,de`.")


class ExportSerializer(FilterSerializer):
    edition = serializers.ChoiceField([2019, 2008], default=2019, help_text="Of TBX.")
    separator = serializers.ChoiceField(["comma", "semicolon"], default="comma", help_text="Of CSV.")


class RestoreSerializer(VersionSerializer):
    revision = serializers.IntegerField(
        default=None, allow_null=True, help_text="If none, the entry as it was deleted."
    )


class SplitSerializer(VersionSerializer):
    terms = serializers.ListField(
        child=serializers.IntegerField(), help_text="Places in `terms`, then `other_terms`, from 0."
    )


class VersionedSelectionSerializer(SelectionSerializer):
    versions = serializers.ListField(
        child=serializers.RegexField(r"^[0-9]{1,18}:[0-9]{1,18}$"),
        default=list,
        help_text="The versions that you saw, each as `id:version`. If one has changed since, the answer is 409.",
    )

    def validate_versions(self, versions: list[str]) -> dict[int, int]:
        return {int(number): int(version) for number, version in (one.split(":") for one in versions)}


class EditSerializer(VersionedSelectionSerializer):
    ids = serializers.ListField(child=serializers.IntegerField(), allow_empty=False, max_length=MOST_EDITED)
    field = serializers.ChoiceField([*ENTRY_TEXTS, *PICKLISTS])
    value = serializers.CharField(allow_blank=True, max_length=5000, help_text="Empty to clear the field.")
    language = serializers.CharField(default="", allow_blank=True, help_text="Of the terms, for a field of a term.")

    def validate(self, given: dict[str, Any]) -> dict[str, Any]:
        if allowed := PICKLISTS.get(given["field"]):
            if given["value"] not in ("", *allowed):
                raise InputError("The value must be one of: {values}.", values=", ".join(allowed))
            if not given["language"]:
                raise InputError("Choose the language whose terms are to change.")
            given["language"] = language_code(given["language"])
        return given


class ImportSerializer(TableUploadSerializer):
    languages = LanguagesField(default=list, help_text="Those to import, such as `en,de`. All if left out.")
    preview = serializers.BooleanField(default=False, help_text="Only report what would happen.")


class ImportAgainSerializer(ColumnsSerializer, VersionSerializer):
    preview = serializers.BooleanField(default=False)
    languages = LanguagesField(required=False)
    take = serializers.ListField(
        child=serializers.IntegerField(), default=list, help_text="The ids of the conflicts in which the file wins."
    )
