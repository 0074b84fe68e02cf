"""The job that takes in a term list with a client's marks."""

from collections.abc import Sequence

from django.contrib.auth.models import User

from bilexweb.jobs.kinds import Commit, Result
from bilexweb.jobs.models import Job
from bilexweb.jobs.uploads import Upload, upload_kind
from bilexweb.projects.models import Project
from bilexweb.projects.services import change_list
from bilexweb.projects.storage import ProjectStore
from bilexweb.review import bulk
from bilexweb.review.models import Comment, Verdict
from bilexweb.review.services import KeyedPair
from bilexweb.runs.execution.lookup import check_length
from extraction.formats.glossaries.marks import Mark, read_marks
from extraction.messages import Message
from extraction.spelling import squash

_MOST_PROBLEMS = 200
_LONGEST_COMMENT = 5000


class MarkedList(Upload):
    user: int


@upload_kind("read_marks")
def read_marked_list(job: Job, upload: MarkedList) -> Commit:
    """Records the marks as one batch of decisions, and the comments, in the name of whoever sent the file."""
    project, user = job.owning_project, User.objects.get(pk=upload["user"])
    data = ProjectStore(project.pk).read(upload["file"])
    marks, problems = read_marks(upload["name"], data, project.source_language)
    check_length(marks)

    def commit() -> Result:
        terms = bulk.pairs_by_words(project, [{"source": mark.term, "target": ""} for mark in marks])
        # Of two rows on one term, the later counts.
        judged = {
            min(term.source_keys): (term, Verdict.KEPT if mark.is_term else Verdict.NOT_A_TERM)
            for term, mark in zip(terms, marks, strict=True)
            if mark.is_term is not None
        }
        outcome = bulk.judge_all(project, user, list(judged.values()), overrules=True)
        for term in outcome.translated:
            problems.append(Message("“{term}” has an accepted translation, so it stays a term.", term=term))
        added = [term.source for term, verdict in judged.values() if verdict == Verdict.KEPT and not term.is_listed]
        change_list(project, "requested_terms", added)
        for term in added:
            problems.append(Message("“{term}” was not in the list. The next run will look for it.", term=term))
        return {
            "batch": str(outcome.batch),
            "kept": outcome.changed[Verdict.KEPT],
            "not_a_term": outcome.changed[Verdict.NOT_A_TERM],
            "comments": _add_comments(project, user, terms, marks),
            "problems": [problem.to_json() for problem in problems[:_MOST_PROBLEMS]],
        }

    return commit


def _add_comments(project: Project, user: User, terms: Sequence[KeyedPair], marks: Sequence[Mark]) -> int:
    """Saves the comments that the terms do not have yet, and counts them."""
    there = set(project.comments.values_list("source_key", "text"))
    comments = []
    for term, mark in zip(terms, marks, strict=True):
        key, text = squash(term.source), mark.comment[:_LONGEST_COMMENT]
        if text and (key, text) not in there:
            there.add((key, text))
            comments.append(Comment(project=project, source=term.source, source_key=key, text=text, user=user))
    return len(Comment.objects.bulk_create(comments))
