from typing import Any

from rest_framework import serializers

from bilexweb.review.models import PAIR_VERDICTS, Change, Verdict
from bilexweb.review.terms import LISTED_FIELDS, STATUSES, TermFilterSerializer
from bilexweb.runs.execution.lookup import MOST_TERMS
from bilexweb.runs.models import Candidate, RankedTerm
from extraction.alignment.combined.confidence import SURE
from extraction.formats.glossaries.dictionaries import LONGEST_TERM
from extraction.formats.text.layout import normalise
from extraction.languages import all_languages
from extraction.messages import InputError
from extraction.spelling import squash
from extraction.terms.examples.concordance import MOST_EXAMPLES


def _check_words(text: str) -> None:
    if not squash(text):
        raise InputError("A term needs a letter or a digit.")


class TermSerializer(serializers.ModelSerializer):
    status = serializers.ChoiceField(STATUSES)

    class Meta:
        model = RankedTerm
        fields = LISTED_FIELDS


class DecisionSerializer(serializers.Serializer):
    source = serializers.CharField()  # type: ignore[assignment]
    target = serializers.CharField()
    verdict = serializers.ChoiceField(Verdict.choices, allow_null=True)
    user = serializers.CharField()
    time = serializers.DateTimeField()
    batch = serializers.UUIDField(required=False, help_text="What to undo.")


class DeprecationSerializer(serializers.Serializer):
    entry = serializers.IntegerField()
    warning = serializers.CharField()


class CandidateSerializer(serializers.ModelSerializer):
    attested = serializers.BooleanField(help_text="Whether the target documents have it.")
    plausible = serializers.BooleanField(help_text="False if it is so unlikely that the review page folds it.")
    parts = serializers.ListField(child=serializers.CharField(), help_text="If not, what they have of it.")
    sentence_pairs = serializers.IntegerField(help_text="How many have both it and the term.")
    deprecated = DeprecationSerializer(allow_null=True, help_text="Set if the lexicon forbids or deprecates it.")
    evidence = serializers.ListField(child=serializers.CharField())
    verdict = serializers.ChoiceField(PAIR_VERDICTS, allow_null=True)
    decision = DecisionSerializer(allow_null=True)

    class Meta:
        model = Candidate
        fields = """
            id rank text score confidence frequency attested plausible parts sentence_pairs deprecated evidence verdict
            decision
        """.split()


class SeenSerializer(serializers.Serializer):
    target = serializers.CharField(default="", allow_blank=True)
    verdict = serializers.ChoiceField(Verdict.choices)


class VerdictSerializer(serializers.Serializer):
    verdict = serializers.ChoiceField(PAIR_VERDICTS, allow_null=True, help_text="Null takes the decision back.")
    expected = serializers.ChoiceField(
        Verdict.choices,
        default=None,
        allow_null=True,
        help_text="A colleague's verdict that you saw, and mean to replace.",
    )
    seen = serializers.ListField(
        child=SeenSerializer(),
        default=None,
        allow_null=True,
        help_text="The term's decisions that you know of. With it, accepting beside an unknown translation gives 409.",
    )
    instead_of = serializers.ListField(
        child=serializers.CharField(), default=list, help_text="Accepted translations to take back in the same batch."
    )
    entry = serializers.IntegerField(
        default=None, allow_null=True, help_text="Which of the term's `entries` an accepted translation joins."
    )
    batch = serializers.UUIDField(
        default=None, help_text="Your own id for this change, which makes sending it again safe."
    )


class PairVerdictSerializer(VerdictSerializer):
    source = serializers.CharField(max_length=LONGEST_TERM)  # type: ignore[assignment]
    target = serializers.CharField(max_length=LONGEST_TERM, default="", allow_blank=True)
    verdict = serializers.ChoiceField(Verdict.choices, allow_null=True, help_text="Null takes the decision back.")


class BatchSerializer(serializers.Serializer):
    batch = serializers.UUIDField()
    changed = serializers.IntegerField(read_only=True)


class ChangeSerializer(serializers.ModelSerializer):
    user = serializers.CharField()

    class Meta:
        model = Change
        fields = ["id", "batch", "source", "target", "before", "after", "undone", "is_undo", "user", "time"]


class UnattestedSerializer(serializers.Serializer):
    unattested = serializers.BooleanField(default=False, help_text="Include candidates that the target documents lack.")


class PreviewSerializer(UnattestedSerializer, TermFilterSerializer):
    confidence = serializers.FloatField(min_value=0, max_value=1, default=SURE)


class WordsSerializer(serializers.Serializer):
    source = serializers.CharField(max_length=LONGEST_TERM, validators=[_check_words])  # type: ignore[assignment]
    target = serializers.CharField(max_length=LONGEST_TERM, validators=[_check_words])


class BulkSerializer(UnattestedSerializer):
    candidates = serializers.ListField(
        child=serializers.IntegerField(), required=False, help_text="The ids that the preview gave."
    )
    pairs = serializers.ListField(
        child=WordsSerializer(), required=False, help_text="Or the words that it gave, which outlive its run."
    )

    def validate(self, given: dict[str, Any]) -> dict[str, Any]:
        if "candidates" not in given and "pairs" not in given:
            raise serializers.ValidationError({"candidates": [self.fields["candidates"].error_messages["required"]]})
        return given


class BulkVerdictSerializer(serializers.Serializer):
    terms = serializers.ListField(
        child=serializers.CharField(max_length=LONGEST_TERM, validators=[_check_words]), max_length=MOST_TERMS
    )
    verdict = serializers.ChoiceField([Verdict.KEPT.value, Verdict.NOT_A_TERM.value])


class TargetLanguageSerializer(serializers.Serializer):
    language = serializers.ChoiceField(list(all_languages()))
    name = serializers.CharField(max_length=200, default="", allow_blank=True, help_text="Of the new project, if any.")


class AcceptedSerializer(BatchSerializer):
    skipped = serializers.IntegerField(help_text="Pairs that were decided meanwhile, or that the lexicon rules out.")


class ActivitySerializer(serializers.Serializer):
    change = serializers.IntegerField(min_value=0, default=0, help_text="From the last answer's `cursor`.")
    comment = serializers.IntegerField(min_value=0, default=0, help_text="From the last answer's `cursor`.")
    term = serializers.CharField(max_length=1000, default="", allow_blank=True, help_text="The term that you are on.")


class CommentSerializer(serializers.Serializer):
    id = serializers.IntegerField(read_only=True)
    text = serializers.CharField(max_length=5000)
    user = serializers.CharField(read_only=True)
    time = serializers.DateTimeField(read_only=True)


class ConcordanceQuerySerializer(serializers.Serializer):
    language = serializers.CharField()
    text = serializers.CharField()
    offset = serializers.IntegerField(min_value=0, default=0)
    limit = serializers.IntegerField(min_value=1, max_value=MOST_EXAMPLES, default=5)


class SentencePairQuerySerializer(serializers.Serializer):
    target = serializers.CharField(help_text="The text of one of the term's candidates or translations.")


class CorrectionSerializer(serializers.Serializer):
    text = serializers.CharField(max_length=LONGEST_TERM)

    def validate_text(self, text: str) -> str:
        if not any(map(str.isalnum, text)):
            raise InputError("A term needs a letter or a digit.")
        return " ".join(normalise(text).split())


class CompletionQuerySerializer(serializers.Serializer):
    search = serializers.CharField()
    term = serializers.CharField(default="", help_text="The source term, whose own entry decides what is deprecated.")
