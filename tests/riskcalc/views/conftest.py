import pytest

from riskcalc.models import ShareLink
from riskcalc.revisions import create_assessment
from tests.support.documents import document


@pytest.fixture
def assessment(owner):
    return create_assessment(owner, document()).assessment


@pytest.fixture
def link(assessment):
    return ShareLink.objects.create(revision=assessment.latest)
