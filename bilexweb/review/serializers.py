from rest_framework import serializers

from bilexweb.review.models import PAIR_VERDICTS, Change, Verdict
from bilexweb.review.terms import LISTED_FIELDS, STATUSES
from bilexweb.runs.models import Candidate, RankedTerm
from extraction.formats.glossaries.dictionaries import LONGEST_TERM
from extraction.formats.text.layout import normalise
from extraction.messages import InputError
from extraction.terms.examples.concordance import MOST_EXAMPLES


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
    parts = serializers.ListField(child=serializers.CharField(), help_text="If not, what they have of it.")
    sentence_pairs = serializers.IntegerField(help_text="How many have both it and the term.")
    deprecated = DeprecationSerializer(allow_null=True, help_text="Set if the lexicon forbids or deprecates it.")
    evidence = serializers.ListField(child=serializers.CharField())
    verdict = serializers.ChoiceField(PAIR_VERDICTS, allow_null=True)
    decision = DecisionSerializer(allow_null=True)

    class Meta:
        model = Candidate
        fields = """
            id rank text score confidence frequency attested parts sentence_pairs deprecated evidence verdict decision
        """.split()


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
    user = serializers.CharField()

    class Meta:
        model = Change
        fields = ["id", "batch", "source", "target", "before", "after", "undone", "is_undo", "user", "time"]


class UnattestedSerializer(serializers.Serializer):
    unattested = serializers.BooleanField(default=False, help_text="Include candidates that the target documents lack.")


class ThresholdSerializer(UnattestedSerializer):
    confidence = serializers.FloatField(min_value=0, max_value=1, default=0.9)


class BulkSerializer(UnattestedSerializer):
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
