"""Entries from the documents: the offers for a pair, and filling in the whole lexicon."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from bilexweb.common.api import validated
from bilexweb.jobs.api import JOB_ANSWERS, job_answer
from bilexweb.jobs.queue import enqueue
from bilexweb.projects.permissions import ProjectView
from bilexweb.review import offers
from bilexweb.review.filling import Filling, fill_lexicon
from extraction.formats.termbases.entries import LONGEST_TERM


class FillingSerializer(serializers.Serializer):
    undo = serializers.IntegerField(
        default=None, allow_null=True, min_value=1, max_value=2**62, help_text="The `id` of a filling to take back."
    )


class PairSerializer(serializers.Serializer):
    source: Any = serializers.CharField(max_length=LONGEST_TERM, default="", allow_blank=True)
    target = serializers.CharField(max_length=LONGEST_TERM, default="", allow_blank=True)


class TakingSerializer(PairSerializer):
    language = serializers.CharField()
    text = serializers.CharField()
    taken = serializers.BooleanField(default=True)


class Fill(ProjectView):
    @extend_schema(request=FillingSerializer, responses=JOB_ANSWERS)
    def post(self, request: Request, id: int) -> Response:
        """Fill in the empty word classes, genders, term types and contexts. The `result` counts entries `changed`."""
        payload = Filling(user=self.user.pk, undoes=validated(FillingSerializer, request.data)["undo"])
        return job_answer(request, enqueue(fill_lexicon, self.project, payload))


class Offers(ProjectView):
    @extend_schema(parameters=[PairSerializer], responses=dict)
    def get(self, request: Request, id: int) -> Response:
        """The acronyms, long forms, spellings and defining sentences that the documents have for a pair."""
        given = validated(PairSerializer, request.query_params)
        return Response({"results": offers.offers_for(self.project, **given)})

    @extend_schema(request=TakingSerializer, responses=dict)
    def post(self, request: Request, id: int) -> Response:
        """Put one of them into the pair's entry, or take it out. The answer is the same list."""
        given = validated(TakingSerializer, request.data)
        offers.take(self.project, self.user, **given)
        return Response({"results": offers.offers_for(self.project, given["source"], given["target"])})
