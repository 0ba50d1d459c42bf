from django.urls import path

from selection.api import batches, calculators, candidates, equivalents, projects, selections

_CANDIDATE = "selections/<uuid:id>/candidates/<int:rank>"

urlpatterns = [
    path("selections/", selections.SelectionList.as_view(), name="selections"),
    path("selections/<uuid:id>/", selections.OneSelection.as_view(), name="selection"),
    path(f"{_CANDIDATE}/analysis/", candidates.CandidateAnalysis.as_view()),
    path(f"{_CANDIDATE}/epanet/", candidates.CandidateEpanet.as_view()),
    path(f"{_CANDIDATE}/pump-trip/", candidates.CandidateTrip.as_view()),
    path(f"{_CANDIDATE}/guarantee/", candidates.CandidateGuarantee.as_view()),
    path("equivalents/", equivalents.FindEquivalents.as_view(), name="equivalents"),
    path("batches/", batches.BatchList.as_view(), name="batches"),
    path("batches/template/", batches.BatchTemplate.as_view(), name="batch-template"),
    path("batches/<uuid:id>/", batches.OneBatch.as_view(), name="batch"),
    path("batches/<uuid:id>/bill/", batches.BatchBill.as_view(), name="batch-bill"),
    path("batches/<uuid:id>/retry/", batches.BatchRetry.as_view(), name="batch-retry"),
    path("batches/<uuid:id>/lines/<int:n>/selection/", batches.LineSelection.as_view()),
    path("batches/<uuid:id>/lines/<int:n>/choice/", batches.LinePump.as_view()),
    path("projects/", projects.ProjectList.as_view(), name="projects"),
    path("projects/<uuid:id>/", projects.OneProject.as_view(), name="project"),
    path("projects/<uuid:id>/members/", projects.Members.as_view()),
    path("projects/<uuid:id>/members/<str:username>/", projects.OneMember.as_view()),
    path("projects/<uuid:id>/owner/", projects.ProjectOwner.as_view()),
    path("selections/<uuid:id>/project/", projects.SelectionPlace.as_view()),
    path("batches/<uuid:id>/project/", projects.BatchPlace.as_view()),
    *calculators.urlpatterns,
]
