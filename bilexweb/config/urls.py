"""The pages. They only read; every change goes through the API."""

from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LogoutView
from django.urls import include, path
from django.views.i18n import JavaScriptCatalog, set_language

from bilexweb.accounts import views as accounts
from bilexweb.config.reference import api_reference
from bilexweb.corpora import views as corpora
from bilexweb.jobs.health import healthz
from bilexweb.lexicon import list_page as lexicon_list
from bilexweb.lexicon import views as lexicon
from bilexweb.projects import views as projects
from bilexweb.projects.models import Project, Termbase
from bilexweb.review import views as review
from bilexweb.runs import views as runs
from bilexweb.runs.models import current_document_pairs, current_figures
from bilexweb.suggestions import views as suggestions

_FROM_THE_RUN = {"figures_of": current_figures, "pairs_of": current_document_pairs}
_OF_PROJECT = {"model": Project}
_OF_TERMBASE = {"model": Termbase}

handler400 = "bilexweb.config.errors.bad_request"
handler404 = "bilexweb.config.errors.not_found"
handler500 = "bilexweb.config.errors.server_error"

urlpatterns = [
    path("", projects.projects, name="projects"),
    path("healthz", healthz),
    path("login/", accounts.Login.as_view(), name="login"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("welcome/<slug:secret>/", projects.welcome, name="welcome"),
    path("language/", login_not_required(set_language), name="language"),
    path("translations.js", JavaScriptCatalog.as_view(), name="translations"),
    path("account/", accounts.account, name="account"),
    path("users/", accounts.users, name="users"),
    path("projects/<int:id>/", review.open_project, name="project"),
    path("projects/<int:id>/settings/", projects.settings, name="settings"),
    path("projects/<int:id>/model/", suggestions.model, name="model"),
    path("projects/<int:id>/corpus/", corpora.corpus, _FROM_THE_RUN, name="corpus"),
    path("projects/<int:id>/runs/", runs.runs, name="runs"),
    path("projects/<int:id>/evaluation/", runs.evaluation, name="evaluation"),
    path("projects/<int:id>/terms/", review.terms, name="terms"),
    path("projects/<int:id>/review/", review.review, name="review"),
    path("projects/<int:id>/history/", review.history, name="history"),
    path("projects/<int:id>/lexicon/", lexicon_list.entries, _OF_PROJECT, name="lexicon"),
    path("projects/<int:id>/lexicon/new/", lexicon.new_entry, _OF_PROJECT, name="new-entry"),
    path("termbases/", projects.termbases, name="termbases"),
    path("termbases/<int:id>/", lexicon_list.entries, _OF_TERMBASE, name="termbase"),
    path("termbases/<int:id>/new/", lexicon.new_entry, _OF_TERMBASE, name="new-termbase-entry"),
    path("termbases/<int:id>/settings/", projects.termbase_settings, name="termbase-settings"),
    path("documents/<int:id>/", corpora.document, name="document"),
    path("resources/<int:id>/", corpora.resource, name="resource"),
    path("entries/<int:id>/", lexicon.entry, name="entry"),
    path("imports/<int:id>/", lexicon.import_report, name="import"),
    path("api/v1/docs/", api_reference, name="api-reference"),
    path("api/v1/", include("bilexweb.config.api_urls")),
]
