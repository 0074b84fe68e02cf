from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from bilexweb.projects.permissions import project_for, project_page
from bilexweb.suggestions.services import consent_of, model_state
from extraction.suggestions.prompts import LONGEST_SUBJECT


@require_safe
def model(request: HttpRequest, id: int) -> HttpResponse:
    project = project_for(request, id)
    context = {"state": model_state(project), "consent": consent_of(project), "longest_subject": LONGEST_SUBJECT}
    return project_page(request, project, "suggestions/model.html", **context)
