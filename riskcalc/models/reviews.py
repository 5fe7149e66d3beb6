import uuid
from typing import ClassVar

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.urls import reverse

from accounts.models import User
from riskcalc.models.assessments import Assessment, Revision
from riskcalc.models.links import ShareLink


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
