import secrets
import uuid
from datetime import datetime, timedelta
from functools import cached_property
from typing import ClassVar

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.db.models.fields.json import KT
from django.urls import reverse
from django.utils import timezone

from accounts.models import User
from core.quotas import stored_bytes
from riskcalc.document import Document, parse_document
from riskcalc.results import Result

TRASH_KEPT_FOR = timedelta(days=30)


class Assessment(models.Model):
    """A named series of revisions. Its own fields copy the latest, for listing and search."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    owner = models.ForeignKey(
        settings.AUTH_USER_MODEL, on_delete=models.CASCADE, related_name="assessments"
    )
    name = models.TextField()
    search_text = models.TextField()
    latest_number = models.PositiveIntegerField(default=0)
    saved = models.DateTimeField(default=timezone.now)
    deleted = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-saved"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("riskcalc:edit", args=[self.pk])

    @property
    def latest(self) -> "Revision":
        return self.revisions.get(number=self.latest_number)

    @property
    def erased_on(self) -> datetime | None:
        return self.deleted + TRASH_KEPT_FOR if self.deleted else None


class RevisionManager(models.Manager["Revision"]):
    def with_fingerprint(self, fingerprint: str) -> models.QuerySet["Revision"]:
        """The earliest first."""
        found = self.alias(own=KT("result_json__fingerprint")).filter(own=fingerprint)
        return found.filter(assessment__deleted=None).order_by("saved")


class Revision(models.Model):
    """One save: the document, and the result that it gave. The database refuses to change it."""

    assessment = models.ForeignKey(Assessment, on_delete=models.CASCADE, related_name="revisions")
    number = models.PositiveIntegerField()
    document_json = models.JSONField()
    result_json = models.JSONField()
    model_version = models.CharField(max_length=20)
    saved = models.DateTimeField(default=timezone.now)

    objects: ClassVar[RevisionManager] = RevisionManager()

    class Meta:
        ordering = ["-number"]
        indexes = [models.Index(KT("result_json__fingerprint"), name="revision_fingerprint")]
        constraints = [
            models.UniqueConstraint(fields=["assessment", "number"], name="one_of_each_number")
        ]

    def __str__(self) -> str:
        return f"Revision {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("riskcalc:revision", args=[self.assessment_id, self.number])

    @property
    def key(self) -> str:
        """How an address names it."""
        return f"{self.assessment_id}.{self.number}"

    @cached_property
    def document(self) -> Document:
        return parse_document(self.document_json)

    @cached_property
    def result(self) -> Result:
        return Result.model_validate(self.result_json)


class Draft(models.Model):
    """What has been typed in one browser tab and not saved, valid or not."""

    id = models.UUIDField(primary_key=True)  # given to the tab when it opens the form
    owner = models.ForeignKey(
        settings.AUTH_USER_MODEL, on_delete=models.CASCADE, related_name="drafts"
    )
    assessment = models.ForeignKey(
        Assessment, null=True, on_delete=models.CASCADE, related_name="drafts"
    )
    base_number = models.PositiveIntegerField(default=0)  # the latest revision when it was begun
    name = models.TextField()
    typed = models.JSONField()  # [name, text] pairs, as a JSON object would lose the rows' order
    changed = models.DateTimeField(auto_now=True)

    class Meta:
        ordering = ["-changed"]

    def __str__(self) -> str:
        return self.name or "Untitled assessment"

    def get_absolute_url(self) -> str:
        return reverse("riskcalc:draft", args=[self.pk])


def new_share_token() -> str:
    return secrets.token_urlsafe(32)


class ShareLinkManager(models.Manager["ShareLink"]):
    def working(self) -> models.QuerySet["ShareLink"]:
        return self.filter(revoked=None, revision__assessment__deleted=None).exclude(
            expires__lte=timezone.now()
        )


class ShareLink(models.Model):
    """Lets anyone who holds its token read one revision."""

    revision = models.ForeignKey(Revision, on_delete=models.CASCADE, related_name="links")
    token = models.CharField(max_length=64, unique=True, default=new_share_token)
    label = models.CharField(max_length=100, blank=True)
    created = models.DateTimeField(auto_now_add=True)
    expires = models.DateTimeField(null=True)
    revoked = models.DateTimeField(null=True)

    objects: ClassVar[ShareLinkManager] = ShareLinkManager()

    class Meta:
        ordering = ["-created"]

    def __str__(self) -> str:
        return self.label or "Share link"

    def get_absolute_url(self) -> str:
        return reverse("riskcalc:shared", args=[self.token])

    @property
    def has_expired(self) -> bool:
        return self.expires is not None and self.expires <= timezone.now()

    @property
    def is_working(self) -> bool:
        return ShareLink.objects.working().filter(pk=self.pk).exists()


class ReviewManager(models.Manager["Review"]):
    def of(self, user: User) -> models.QuerySet["Review"]:
        return self.filter(Q(reviewer=user) | Q(assessment__owner=user, assessment__deleted=None))

    def new_to(self, user: User) -> models.QuerySet["Review"]:
        return self.of(user).filter(
            Q(reviewer=user, is_new_to_reviewer=True)
            | Q(assessment__owner=user, is_new_to_owner=True)
        )


class Review(models.Model):
    """What one reviewer and an assessment's owner have said to each other."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    assessment = models.ForeignKey(Assessment, on_delete=models.CASCADE, related_name="reviews")
    reviewer = models.ForeignKey(
        settings.AUTH_USER_MODEL, null=True, on_delete=models.SET_NULL, related_name="reviews"
    )
    link = models.ForeignKey(ShareLink, on_delete=models.CASCADE)  # to the revision under review
    name = models.TextField()  # of that revision: a later one is not the reviewer's to see
    is_new_to_owner = models.BooleanField(default=False)
    is_new_to_reviewer = models.BooleanField(default=False)
    changed = models.DateTimeField(auto_now=True)

    objects: ClassVar[ReviewManager] = ReviewManager()

    class Meta:
        ordering = ["-changed"]
        constraints = [
            models.UniqueConstraint(fields=["assessment", "reviewer"], name="one_review_each")
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("riskcalc:review", args=[self.pk])

    @property
    def signature(self) -> "Entry":
        """The reviewer's latest entry, which says who they are."""
        return [entry for entry in self.entries.all() if not entry.is_by_owner][-1]

    @property
    def last_step(self) -> "Entry | None":
        """The latest entry that is more than a comment."""
        steps = [entry for entry in self.entries.all() if entry.kind != Entry.Kind.COMMENT]
        return steps[-1] if steps else None


class Entry(models.Model):
    """A line of a review's trail. The database refuses to change it, or to delete it alone."""

    class Kind(models.TextChoices):
        COMMENT = "comment", "Commented on"
        CHANGES = "changes", "Asked for changes to"
        ACCEPTED = "accepted", "Accepted"
        SENT = "sent", "Sent"

    review = models.ForeignKey(Review, on_delete=models.CASCADE, related_name="entries")
    revision = models.ForeignKey(Revision, on_delete=models.CASCADE, related_name="entries")
    number = models.PositiveIntegerField()  # the revision's, which is costly to load
    kind = models.CharField(max_length=10, choices=Kind)
    about = models.TextField(blank=True)  # an input or a result, with its value
    text = models.TextField(blank=True)
    # Its author, as they were when they wrote it.
    is_by_owner = models.BooleanField()
    name = models.CharField(max_length=150, blank=True)
    organisation = models.CharField(max_length=150, blank=True)
    is_verified = models.BooleanField()
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} revision {self.number}"

    @property
    def author(self) -> str:
        unnamed = "The operator" if self.is_by_owner else "An unnamed reviewer"
        return ", ".join(filter(None, (self.name, self.organisation))) or unnamed


def assessment_bytes(user: User) -> int:
    revisions = Revision.objects.filter(assessment__owner=user)
    return stored_bytes(revisions, "document_json", "result_json") + stored_bytes(
        user.drafts.all(), "typed"
    )
