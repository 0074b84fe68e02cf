"""The decisions, in the form in which a run is given them."""

from bilexweb.projects.models import Project
from bilexweb.review.models import Decision, Verdict
from bilexweb.runs.inputs.stored import Feedback


def decisions_as_feedback(project: Project) -> Feedback:
    """The decisions that stand, oldest first."""
    feedback = Feedback()
    standing = Decision.objects.filter(project=project).exclude(verdict="").order_by("id")
    for source, target, verdict in standing.values_list("source", "target", "verdict"):
        if verdict == Verdict.ACCEPTED:
            feedback.accepted.append([source, target])
        elif verdict == Verdict.REJECTED:
            feedback.rejected.append([source, target])
        else:
            feedback.noted.append(source)
    return feedback
