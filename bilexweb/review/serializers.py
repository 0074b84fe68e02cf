from rest_framework import serializers

from bilexweb.review.models import PAIR_VERDICTS, Change, Verdict
from bilexweb.review.terms import LISTED_FIELDS, STATUSES
from bilexweb.runs.models import Candidate, Term
from extraction.formats.dictionaries import LONGEST_TERM
from extraction.terms.concordance import MOST_EXAMPLES


class TermSerializer(serializers.ModelSerializer):
    status = serializers.ChoiceField(STATUSES)

    class Meta:
        model = Term
        fields = LISTED_FIELDS


class DecisionSerializer(serializers.Serializer):
    source = serializers.CharField()  # type: ignore[assignment]
    target = serializers.CharField()
    verdict = serializers.ChoiceField(Verdict.choices, allow_null=True)
    user = serializers.CharField()
    time = serializers.DateTimeField()
    batch = serializers.UUIDField(required=False, help_text="What to undo.")


class CandidateSerializer(serializers.ModelSerializer):
    evidence = serializers.ListField(child=serializers.CharField())
    verdict = serializers.ChoiceField(PAIR_VERDICTS, allow_null=True)
    decision = DecisionSerializer(allow_null=True)

    class Meta:
        model = Candidate
        fields = ["id", "rank", "text", "score", "confidence", "frequency", "evidence", "verdict", "decision"]


class VerdictSerializer(serializers.Serializer):
    verdict = serializers.ChoiceField(PAIR_VERDICTS, allow_null=True, help_text="Null takes the decision back.")
    expected = serializers.ChoiceField(
        Verdict.choices,
        default=None,
        allow_null=True,
        help_text="A colleague's verdict that you saw, and mean to replace.",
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
    source = serializers.CharField(source="decision.source")  # type: ignore[assignment]
    target = serializers.CharField(source="decision.target")
    user = serializers.CharField()

    class Meta:
        model = Change
        fields = ["id", "batch", "source", "target", "before", "after", "undone", "is_undo", "user", "time"]


class ThresholdSerializer(serializers.Serializer):
    confidence = serializers.FloatField(min_value=0, max_value=1, default=0.9)


class BulkSerializer(serializers.Serializer):
    candidates = serializers.ListField(child=serializers.IntegerField(), help_text="The ids that the preview gave.")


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


class CompletionQuerySerializer(serializers.Serializer):
    search = serializers.CharField()
