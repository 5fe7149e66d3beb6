import uuid
from collections.abc import Iterable
from typing import ClassVar

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.db.models.fields.json import KT
from django.urls import reverse
from django.utils import timezone

from accounts.models import User
from core.quotas import stored_bytes
from riskcalc.models.assessments import Assessment, Revision
from riskcalc.models.links import ShareLink

ROW_BYTES = 250  # about what a row and its indexes take, beside its text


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
    # To the revision under review. There is none once the assessment is erased.
    link = models.ForeignKey(ShareLink, null=True, on_delete=models.RESTRICT)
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
    def open_link(self) -> ShareLink | None:
        """The link, while the reviewer can read and write by it."""
        return self.link if self.link and self.link.is_working else None

    def fingerprints(self, numbers: Iterable[int]) -> dict[int, str]:
        revisions = self.assessment.revisions.filter(number__in=numbers)
        return dict(revisions.values_list("number", KT("result_json__fingerprint")))

    @property
    def signature(self) -> "Entry":
        """The reviewer's latest entry, which says who they are."""
        return [entry for entry in self.entries.all() if not entry.is_by_owner][-1]

    @property
    def operator(self) -> str:
        """As the last revision that the reviewer keeps names them."""
        kept = list(self.kept.all())
        return kept[-1].prepared_by if kept else ""

    @property
    def last_step(self) -> "Entry | None":
        """The latest entry that is more than a comment. Nothing awaits review once it is erased."""
        passed_over = (
            [Entry.Kind.COMMENT] if self.link_id else [Entry.Kind.COMMENT, Entry.Kind.SENT]
        )
        steps = [entry for entry in self.entries.all() if entry.kind not in passed_over]
        return steps[-1] if steps else None


class Entry(models.Model):
    """A line of a review's trail. The database refuses to change it, or to delete it alone."""

    class Kind(models.TextChoices):
        COMMENT = "comment", "Commented on"
        CHANGES = "changes", "Asked for changes to"
        ACCEPTED = "accepted", "Accepted"
        SENT = "sent", "Sent"

    review = models.ForeignKey(Review, on_delete=models.CASCADE, related_name="entries")
    number = models.PositiveIntegerField()  # of its revision, which may have been erased
    kind = models.CharField(max_length=10, choices=Kind)
    about = models.TextField(blank=True)  # an input or a result, with its value
    text = models.TextField(blank=True)
    # Its author, as they were when they wrote it.
    is_by_owner = models.BooleanField()
    name = models.CharField(max_length=150, blank=True)
    organisation = models.CharField(max_length=150, blank=True)
    is_verified = models.BooleanField()
    confirmed_domain = models.TextField(blank=True)  # of their email address, if it was confirmed
    is_by_key = models.BooleanField(default=False)  # through the API
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} revision {self.number}"

    @property
    def author(self) -> str:
        unnamed = "The operator" if self.is_by_owner else "An unnamed reviewer"
        return ", ".join(filter(None, (self.name, self.organisation))) or unnamed


class KeptRevision(models.Model):
    """A revision that the reviewer wrote on. Nobody can delete it until they let it go."""

    review = models.ForeignKey(Review, on_delete=models.PROTECT, related_name="kept")
    revision = models.ForeignKey(Revision, on_delete=models.PROTECT, related_name="kept")
    number = models.PositiveIntegerField()  # the revision's, which is costly to load
    prepared_by = models.TextField(blank=True)  # as the report named the operator then

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["review", "number"], name="kept_once")]

    def __str__(self) -> str:
        return f"Revision {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("riskcalc:kept", args=[self.review_id, self.number])

    def as_reviewed(self) -> Revision:
        """Under the operator's name of that time, whatever has become of their account."""
        revision = Revision.objects.get(pk=self.revision_id)
        revision.prepared_by = self.prepared_by
        return revision


class UnsentMail(models.Model):
    """News of an entry, in the outbox until the mail server has taken it."""

    entry = models.OneToOneField(Entry, primary_key=True, on_delete=models.CASCADE)
    failures = models.PositiveIntegerField(default=0)
    due = models.DateTimeField(default=timezone.now, db_index=True)

    def __str__(self) -> str:
        return f"Mail about entry {self.pk}"


def review_bytes(user: User) -> int:
    """Each side pays only for what its own acts store, so neither can fill the other's quota."""
    entries = Entry.objects.filter(
        Q(is_by_owner=False, review__reviewer=user)
        | Q(is_by_owner=True, review__assessment__owner=user)
    )
    links = ShareLink.objects.filter(revision__assessment__owner=user)
    kept = Revision.objects.filter(kept__review__reviewer=user)
    return (
        ROW_BYTES * (entries.count() + links.count())
        + stored_bytes(entries, "about", "text", "name", "organisation")
        + stored_bytes(links, "label")
        + stored_bytes(kept, "document_json", "result_json")
    )
