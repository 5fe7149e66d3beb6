"""Saving. Every way of adding a revision comes through here."""

from django.db import transaction

from accounts.models import User
from core.quotas import check_written
from riskcalc.document import Document
from riskcalc.document.specs import Text, leaves_of, specs_of
from riskcalc.models import Assessment, Revision
from riskcalc.results import Result, assess


class StaleSaveError(Exception):
    """The assessment was saved again, or deleted, after these changes were begun."""

    def __init__(self, assessment: Assessment) -> None:
        super().__init__(assessment.name)
        self.assessment = assessment


@transaction.atomic
def create_assessment(owner: User, document: Document, result: Result | None = None) -> Revision:
    """A caller that has just assessed the document passes its `result`."""
    return _add_revision(Assessment(owner=owner), document, result or assess(document))


@transaction.atomic
def save_revision(
    assessment: Assessment, document: Document, base_number: int, result: Result | None = None
) -> Revision:
    """Add a revision, provided that `base_number` is still the latest."""
    current = Assessment.objects.select_for_update().get(pk=assessment.pk)
    if current.deleted or current.latest_number != base_number:
        raise StaleSaveError(current)
    return _add_revision(current, document, result or assess(document))


def duplicate(document: Document, owner: User) -> Revision:
    spec = specs_of(Document)["name"]
    assert isinstance(spec, Text)
    name = f"Copy of {document.name}"[: spec.max_length].strip()
    return create_assessment(owner, document.model_copy(update={"name": name}))


def _add_revision(assessment: Assessment, document: Document, result: Result) -> Revision:
    revision = Revision(
        assessment=assessment,
        number=assessment.latest_number + 1,
        document_json=document.as_json(),
        result_json=result.model_dump(mode="json"),
        model_version=result.model_version,
    )
    texts = (value for *_, value in leaves_of(document, kind=Text))
    assessment.name = document.name
    assessment.search_text = "\n".join(dict.fromkeys(texts))
    assessment.latest_number = revision.number
    assessment.saved = revision.saved
    assessment.save()
    revision.save()
    check_written(assessment.owner)
    return revision
