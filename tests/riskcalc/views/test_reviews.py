from datetime import timedelta

import pytest
from django.db import IntegrityError, connection, transaction
from django.test import Client
from django.utils import timezone

from accounts.models import User
from riskcalc.models import Assessment, Entry, Review, Revision, ShareLink
from riskcalc.revisions import save_revision
from riskcalc.tasks import mail_review_news
from tests.support.documents import document
from tests.support.forms import soup, text_of
from tests.support.people import PASSWORD, logged_in

FAILURE_RATE = "uas.0.failure_rate"


@pytest.fixture
def reviewer(db):
    return User.objects.create_user(
        "r@example.org", PASSWORD, name="Desk 4", organisation="Test Authority"
    )


@pytest.fixture
def write(reviewer, link):
    def writing(kind="comment", text="Why so low?", by=link, **more):
        return logged_in(reviewer).post(
            f"{by.get_absolute_url()}review/", {"kind": kind, "text": text, **more}
        )

    return writing


@pytest.fixture
def review(write):
    write("changes")
    return Review.objects.get()


def saved_again(assessment, **changes):
    assessment.refresh_from_db()
    return save_revision(
        assessment, document(changes={FAILURE_RATE: 0.5, **changes}), assessment.latest_number
    )


def send(client, review, number):
    return client.post(review.get_absolute_url(), {"kind": "sent", "number": number})


def test_every_input_of_the_shared_report_can_be_commented_on(link, reviewer):
    client = logged_in(reviewer)
    links = [a["href"] for a in soup(client.get(link.get_absolute_url())).select(".comment-on")]
    offered = {o["value"] for o in soup(client.get(links[0])).select("#id_about option")}
    assert len(links) > 30
    assert {href.partition("about=")[2].removesuffix("#write") for href in links} < offered
    assert {"result.verdict", "result.total.fatalities"} < offered


def test_a_comment_quotes_the_value_that_it_is_about(write, owner_client):
    write(about="areas.0.name", text="<b>Which</b> one?")
    page = text_of(owner_client.get(Review.objects.get().get_absolute_url()))
    assert "Name: Colville" in page
    assert "<b>Which</b> one?" in page


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"kind": "comment", "text": " "}, "Write something first"),
        ({"kind": "changes", "text": ""}, "Write something first"),
        ({"kind": "sent"}, "Use one of the buttons"),
        ({"kind": "accepted", "about": FAILURE_RATE}, "of the whole assessment"),
        ({"about": "uas.9.name"}, "valid choice"),
        ({"text": "x" * 5001}, "at most 5000"),
    ],
)
def test_a_bad_entry_is_refused_and_its_text_kept(write, fields, message):
    response = write(**fields)
    assert message in text_of(response)
    assert soup(response).textarea.text.strip() == fields.get("text", "Why so low?").strip()
    assert not Review.objects.exists()


def test_an_owner_cannot_accept_their_own_work(owner_client, link, review):
    assert (
        owner_client.post(f"{link.get_absolute_url()}review/", {"kind": "accepted"}).status_code
        == 403
    )
    assert owner_client.post(review.get_absolute_url(), {"kind": "accepted"}).status_code == 422
    assert Entry.objects.count() == 1


def test_an_acceptance_is_of_one_revision_alone(write, assessment, owner_client):
    saved_again(assessment)
    write("accepted")
    review = Review.objects.get()
    page = text_of(owner_client.get(review.get_absolute_url()))
    assert "Revision 1 accepted" in page
    assert "has not been sent your latest revision, 2" in page
    send(owner_client, review, 2)
    inbox = text_of(owner_client.get("/reviews/"))
    assert "Revision 2 awaits review" in inbox
    assert "accepted" not in inbox


def test_the_reviewer_sees_only_the_revisions_that_were_sent(
    review, reviewer, assessment, owner_client
):
    client, url = logged_in(reviewer), review.get_absolute_url()
    saved_again(assessment, name="Private try")
    assert "Private try" not in client.get(url).text + client.get("/reviews/").text
    saved_again(assessment)
    assert "was saved meanwhile" in text_of(send(owner_client, review, 2))
    send(owner_client, review, 3)
    changes = client.get(f"{url}changes/3/")
    assert [row.th.text for row in soup(changes).select("tr.changed")] == ["Failure rate"]
    assert "Private try" not in changes.text
    assert client.get(f"{url}changes/2/").status_code == 404


@pytest.mark.parametrize("ending", ["revoked", "expires"])
def test_without_its_link_a_reviewer_keeps_the_trail_and_loses_the_rest(
    review, reviewer, write, ending
):
    ShareLink.objects.update(**{ending: timezone.now() - timedelta(seconds=1)})
    page = text_of(logged_in(reviewer).get(review.get_absolute_url()))
    assert "Why so low?" in page
    assert "flight hour" not in page
    assert write("accepted").status_code == 404


def test_each_inbox_counts_what_the_other_side_wrote(review, reviewer, owner, owner_client):
    def unread():
        return [Review.objects.new_to(user).count() for user in (owner, reviewer)]

    assert unread() == [1, 0]
    assert "Inbox 1 new" in text_of(owner_client.get("/reviews/"))
    owner_client.post(
        review.get_absolute_url(), {"kind": "comment", "text": "Logbook."}, follow=True
    )
    assert unread() == [0, 1]
    logged_in(reviewer).get(review.get_absolute_url())
    assert unread() == [0, 0]


def test_mail_goes_to_the_other_side_and_holds_none_of_their_words(
    review, owner_client, mailoutbox, settings
):
    settings.SITE_URL = "https://risk.example.org"
    owner_client.post(review.get_absolute_url(), {"kind": "comment", "text": "Logbook."})
    for entry in Entry.objects.all():
        mail_review_news(entry.pk)
    assert [(mail.to, mail.subject) for mail in mailoutbox] == [
        (["owner@example.org"], "UAS Risk: The reviewer asked for changes to revision 1"),
        (["r@example.org"], "UAS Risk: The operator commented on revision 1"),
    ]
    assert f"https://risk.example.org/reviews/{review.pk}/" in mailoutbox[0].body
    assert "Why so low" not in mailoutbox[0].body


def test_the_mark_is_an_administrators_word_for_one_name(reviewer, write, owner_client):
    administrator = logged_in(User.objects.create_superuser("a@example.org"))
    url, shown = (
        f"/account/users/{reviewer.pk}/verify/",
        {"name": "Desk 4", "organisation": "Test Authority"},
    )
    administrator.post(url, {"grant": "", **shown, "name": "Desk 3"})
    write()
    administrator.post(url, {"grant": "", **shown})
    write()
    logged_in(reviewer).post("/account/", {**shown, "organisation": "Another Authority"})
    write()
    trail = soup(owner_client.get(Review.objects.get().get_absolute_url())).select(".trail > li")
    assert [(entry.strong.text, entry.select_one(".tag").text) for entry in trail] == [
        ("Desk 4, Test Authority", "Reviewer, self-declared"),
        ("Desk 4, Test Authority", "Verified reviewer"),
        ("Desk 4, Another Authority", "Reviewer, self-declared"),
    ]


@pytest.mark.parametrize(
    "tamper",
    [
        lambda: Entry.objects.update(kind="accepted"),
        lambda: Entry.objects.all().delete(),
        lambda: Review.objects.all().delete(),
        lambda: ShareLink.objects.all().delete(),
        lambda: Revision.objects.all().delete(),
    ],
)
def test_the_database_refuses_to_edit_the_trail(review, tamper):
    with pytest.raises(IntegrityError), transaction.atomic():
        (tamper(), connection.check_constraints())
    assert Entry.objects.get().kind == "changes"


def test_the_trail_outlives_its_reviewer_but_not_its_assessment(
    review, reviewer, owner_client, assessment
):
    reviewer.delete()
    assert "Desk 4, Test Authority" in text_of(owner_client.get(review.get_absolute_url()))
    for step in ("delete", "erase"):
        owner_client.post(f"{assessment.get_absolute_url()}{step}/")
    connection.check_constraints()
    assert not Entry.objects.exists()


def test_a_private_copy_is_the_visitors_own(link, owner):
    visitor = Client()
    assert visitor.post(f"{link.get_absolute_url()}copy/", follow=True).status_code == 200
    copy = Assessment.objects.exclude(owner=owner).get()
    assert copy.latest.result.total == link.revision.result.total
    assert logged_in(owner).get(copy.get_absolute_url()).status_code == 404
