from django.urls import include, path

from riskcalc.views import calculator, editing, library, pages, reports, sharing, traffic

one_assessment = [
    path("", calculator.edit, name="edit"),
    path("duplicate/", library.duplicate, name="duplicate"),
    path("delete/", library.delete, name="delete"),
    path("restore/", library.restore, name="restore"),
    path("recompute/", traffic.recompute, name="recompute"),
    path("revisions/", reports.history, name="history"),
    path("revisions/<int:number>/", reports.revision, name="revision"),
    path("revisions/<int:number>/edit/", calculator.edit_revision, name="edit_revision"),
    path("revisions/<int:number>/export/", reports.export, name="export"),
    path("share/", sharing.share, name="share"),
    path("share/<int:link_id>/revoke/", sharing.revoke, name="revoke"),
]
one_draft = [
    path("", calculator.draft, name="draft"),
    path("calculate/", editing.recalculate, name="recalculate"),
    path("save/", editing.save, name="save"),
    path("discard/", library.discard_draft, name="discard"),
]

app_name = "riskcalc"
urlpatterns = [
    path("", pages.home, name="home"),
    path("examples/", pages.example_list, name="examples"),
    path("examples/<slug:slug>/", calculator.example, name="example"),
    path("guide/", pages.guide, name="guide"),
    path("resources/", pages.resources, name="resources"),
    path("methods/", pages.methods, name="methods"),
    path("assessments/", library.assessment_list, name="list"),
    path("assessments/new/", calculator.new, name="new"),
    path("assessments/import/", library.import_file, name="import"),
    path("assessments/deleted/", library.trash, name="trash"),
    path("assessments/<uuid:assessment_id>/", include(one_assessment)),
    path("drafts/<uuid:draft_id>/", include(one_draft)),
    path("aids/<slug:name>/", editing.aid, name="aid"),
    path("apply-traffic/", traffic.apply, name="apply_traffic"),
    path("shared/<slug:token>/", reports.shared, name="shared"),
    path("shared/<slug:token>/export/", reports.shared_export, name="shared_export"),
]
