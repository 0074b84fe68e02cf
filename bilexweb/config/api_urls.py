from django.urls import path
from drf_spectacular.views import SpectacularJSONAPIView

from bilexweb.accounts import api as accounts
from bilexweb.corpora import api as corpora
from bilexweb.jobs import api as jobs
from bilexweb.lexicon import api as lexicon
from bilexweb.lexicon.exporting import CONTENT_TYPES
from bilexweb.projects import api as projects
from bilexweb.projects import termbases_api as termbases
from bilexweb.projects.models import Project, Termbase
from bilexweb.review import api as review
from bilexweb.review import entries_api
from bilexweb.runs import api as runs
from bilexweb.runs.models import current_document_pairs, current_figures
from bilexweb.suggestions import api as suggestions

_FROM_THE_RUN = {"figures_of": current_figures, "pairs_of": current_document_pairs}
_OF_PROJECT = {"queryset": Project.objects.all()}
_OF_TERMBASE = {"queryset": Termbase.objects.all()}

urlpatterns = [
    path("schema/", SpectacularJSONAPIView.as_view(), name="api-schema"),
    path("me/token/", accounts.OwnToken.as_view()),
    path("me/password/", accounts.OwnPassword.as_view()),
    path("users/", accounts.Users.as_view()),
    path("users/invitations/", accounts.AccountInvitations.as_view()),
    path("users/links/", accounts.Links.as_view()),
    path("users/links/<int:id>/", accounts.LinkDetail.as_view()),
    path("users/<int:id>/", accounts.UserDetail.as_view()),
    path("users/<int:id>/reset/", accounts.PasswordReset.as_view()),
    path("projects/", projects.Projects.as_view()),
    path("projects/<int:id>/", projects.ProjectDetail.as_view()),
    path("projects/<int:id>/members/", projects.Members.as_view(**_OF_PROJECT)),
    path("projects/<int:id>/invitations/", projects.Invitations.as_view(**_OF_PROJECT)),
    path("projects/<int:id>/stop-list/", runs.StopListWithFiles.as_view()),
    path("projects/<int:id>/requested-terms/", projects.RequestedTerms.as_view()),
    path("invitations/<int:id>/", projects.InvitationDetail.as_view()),
    path("members/<int:id>/", projects.MemberDetail.as_view()),
    path("projects/<int:id>/corpus/", corpora.Overview.as_view(**_FROM_THE_RUN)),
    path("projects/<int:id>/document-pairs/", corpora.DocumentPairs.as_view(pairs_of=current_document_pairs)),
    path("projects/<int:id>/documents/", corpora.Documents.as_view()),
    path("projects/<int:id>/documents/delete/", corpora.DocumentRemoval.as_view()),
    path("projects/<int:id>/dictionaries/", corpora.Resources.as_view(kind="dictionary")),
    path("projects/<int:id>/thesauri/", corpora.Resources.as_view(kind="thesaurus")),
    path("projects/<int:id>/references/", corpora.Resources.as_view(kind="reference")),
    path("projects/<int:id>/suggestions/", corpora.Resources.as_view(kind="suggestions")),
    path("projects/<int:id>/model/", suggestions.ModelUse.as_view()),
    path("projects/<int:id>/model/answers/", suggestions.ModelAnswers.as_view()),
    path("documents/<int:id>/", corpora.DocumentDetail.as_view()),
    path("resources/<int:id>/", corpora.ResourceDetail.as_view()),
    path("jobs/<int:id>/", jobs.JobDetail.as_view()),
    path("projects/<int:id>/runs/", runs.Runs.as_view()),
    path("projects/<int:id>/updates/", runs.Updates.as_view()),
    path("projects/<int:id>/evaluations/", runs.Evaluations.as_view()),
    path("projects/<int:id>/lookups/", runs.Lookups.as_view()),
    path("runs/<int:id>/", runs.RunDetail.as_view()),
    path("runs/<int:id>/cancel/", runs.RunCancel.as_view()),
    path("runs/<int:id>/retry/", runs.RunRetry.as_view()),
    path("projects/<int:id>/terms/", review.Terms.as_view()),
    path("projects/<int:id>/terms.csv", review.TermTable.as_view()),
    path("projects/<int:id>/term-list.csv", review.TermList.as_view(kind="csv")),
    path("projects/<int:id>/term-list.xlsx", review.TermList.as_view(kind="xlsx")),
    path("projects/<int:id>/term-list/", review.MarkedTermList.as_view()),
    path("projects/<int:id>/target-languages/", review.TargetLanguages.as_view()),
    path("projects/<int:id>/bulk-verdict/", review.BulkVerdict.as_view()),
    path("projects/<int:id>/decisions/", review.Decisions.as_view()),
    path("projects/<int:id>/history/", review.History.as_view()),
    path("projects/<int:id>/undo/", review.Undo.as_view()),
    path("projects/<int:id>/bulk-accept/", review.BulkAccept.as_view()),
    path("projects/<int:id>/activity/", review.Activity.as_view()),
    path("projects/<int:id>/concordance/", review.Concordance.as_view()),
    path("projects/<int:id>/completions/", review.Completions.as_view()),
    path("terms/<int:id>/", review.TermDetail.as_view()),
    path("terms/<int:id>/candidates/", review.Candidates.as_view()),
    path("terms/<int:id>/sentence-pairs/", review.TermSentencePairs.as_view()),
    path("terms/<int:id>/correction/", review.TermCorrection.as_view()),
    path("terms/<int:id>/comments/", review.Comments.as_view()),
    path("candidates/<int:id>/decision/", review.CandidateDecision.as_view()),
    path("projects/<int:id>/lexicon/", lexicon.Entries.as_view(**_OF_PROJECT)),
    path("projects/<int:id>/offers/", entries_api.Offers.as_view()),
    path("projects/<int:id>/lexicon/fill/", entries_api.Fill.as_view()),
    path("projects/<int:id>/lexicon/merge/", lexicon.Merge.as_view(**_OF_PROJECT)),
    path("projects/<int:id>/lexicon/edit/", lexicon.Edit.as_view(**_OF_PROJECT)),
    path("projects/<int:id>/lexicon/import/", lexicon.Import.as_view(**_OF_PROJECT)),
    *(
        path(f"projects/<int:id>/export.{kind}", lexicon.Export.as_view(kind=kind, **_OF_PROJECT))
        for kind in CONTENT_TYPES
    ),
    path("termbases/", termbases.Termbases.as_view()),
    path("termbases/<int:id>/", termbases.TermbaseDetail.as_view()),
    path("termbases/<int:id>/members/", projects.Members.as_view(**_OF_TERMBASE)),
    path("termbases/<int:id>/invitations/", projects.Invitations.as_view(**_OF_TERMBASE)),
    path("termbases/<int:id>/entries/", lexicon.Entries.as_view(**_OF_TERMBASE)),
    path("termbases/<int:id>/entries/merge/", lexicon.Merge.as_view(**_OF_TERMBASE)),
    path("termbases/<int:id>/entries/edit/", lexicon.Edit.as_view(**_OF_TERMBASE)),
    path("termbases/<int:id>/import/", lexicon.Import.as_view(**_OF_TERMBASE)),
    *(
        path(f"termbases/<int:id>/export.{kind}", lexicon.Export.as_view(kind=kind, **_OF_TERMBASE))
        for kind in CONTENT_TYPES
    ),
    path("imports/<int:id>/", lexicon.ImportAgain.as_view()),
    path("entries/<int:id>/", lexicon.EntryDetail.as_view()),
    path("entries/<int:id>/revisions/", lexicon.EntryRevisions.as_view()),
    path("entries/<int:id>/restore/", lexicon.EntryRestore.as_view()),
    path("entries/<int:id>/split/", lexicon.EntrySplit.as_view()),
]
