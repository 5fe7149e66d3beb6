"""Each service is stood in for by a local server that answers as its documentation says."""

from datetime import UTC, datetime, timedelta
from urllib.parse import parse_qs, urlsplit

import pytest
from django.utils import timezone

from airtraffic.collectors import polling
from airtraffic.models import Collector
from tests.support.forms import text_of
from tests.support.services import stand_in
from tests.support.sky import BOX, NOON
from tests.support.traffic import density

AIRCRAFT = {"hex": "abc123", "lat": 36.5, "lon": -121.5, "alt_baro": 1000}
STATE = [
    "abc123",
    "",
    "",
    NOON,
    NOON,
    -121.5,
    36.5,
    300,
    False,
    0,
    0,
    0,
    None,
    None,
    "",
    False,
    0,
    2,
]
pytestmark = pytest.mark.django_db


@pytest.fixture
def service():
    with stand_in() as server:
        yield server


@pytest.fixture
def set_up(administrator, service):
    def set_up(kind, **fields):
        address = {"address": service.url, "token_address": f"{service.url}/token"}
        form = {"name": "test", "service": kind, "step_s": 300, **BOX, **address, **fields}
        response = administrator.post("/traffic/data/collect/", form)
        Collector.objects.update(next_poll=datetime.fromtimestamp(NOON, UTC))
        return response

    return set_up


@pytest.fixture
def tick(monkeypatch):
    """Do what the scheduler does, this many seconds after noon."""

    def tick(seconds):
        monkeypatch.setattr(timezone, "now", lambda: datetime.fromtimestamp(NOON + seconds, UTC))
        for collector_id in polling.claim_due_collectors():
            polling.poll(collector_id)
        monkeypatch.undo()
        return Collector.objects.get()

    return tick


def test_an_empty_poll_is_observed_and_an_outage_is_not(set_up, service, tick):
    set_up("receiver")
    service.answer({"now": NOON, "aircraft": [AIRCRAFT, {**AIRCRAFT, "hex": "1", "lat": 38}]})
    service.answer("Bad gateway", 502)
    service.answer({"now": NOON + 600, "aircraft": []})
    tick(0)
    tick(100)  # in the same step
    assert "status 502" in tick(300).last_error
    assert tick(600).last_error == ""
    assert len(service.requests) == 3
    assert (density().observed_hours, density().mean_aircraft) == pytest.approx((600 / 3600, 0.5))


def test_a_poll_is_corrected_for_the_pressure_that_one_aircraft_gives(set_up, service, tick):
    set_up("receiver")
    tells = {**AIRCRAFT, "hex": "1", "alt_baro": 3000, "nav_qnh": 1003}
    service.answer({"now": NOON, "aircraft": [AIRCRAFT, tells]})
    assert tick(0).data_set.corrected_count == 2
    assert density(min_altitude="700 ft", max_altitude="740 ft").positions == 1  # 280 ft lower


@pytest.mark.parametrize(
    ("body", "status", "message"),
    [
        ({"now": NOON - 3600, "aircraft": []}, 200, "hung"),
        ({"now": NOON * 1000, "ac": [], "msg": "overloaded"}, 200, "not a list of aircraft"),
        ({"now": NOON, "aircraft": 3}, 200, "not a list of aircraft"),
        ({"error": "no"}, 200, "not a list of aircraft"),
        ("<html>", 200, "not JSON"),
        ("", 302, "status 302"),
        ("", 403, "refused access"),
    ],
)
def test_a_bad_answer_never_passes_for_an_empty_sky(set_up, service, tick, body, status, message):
    set_up("receiver")
    service.answer(body, status, Location=f"{service.url}/elsewhere")
    assert message in tick(0).last_error
    assert (len(service.requests), density().density_per_km2) == (1, None)


def test_failures_back_off(set_up, service, tick):
    set_up("receiver")
    seconds, pauses = 0, []
    for _ in range(6):
        service.answer("", 500)
        pauses.append(tick(seconds).next_poll.timestamp() - NOON - seconds)
        seconds += pauses[-1]
    assert pauses == [300, 600, 1200, 2400, 3600, 3600]


def test_adsb_lol_is_asked_for_a_circle_around_the_box(set_up, service, tick):
    set_up("adsb.lol")
    service.answer({"now": NOON * 1000, "ac": [AIRCRAFT], "msg": "No error"})
    tick(0)
    # Half the diagonal is hypot(55.5, 44.9) km, or 38.6 nautical miles.
    assert service.requests[0][0] == "/v2/point/36.50000/-121.50000/39"
    assert (density().mean_aircraft, density().licence) == (
        pytest.approx(1),
        "Open Database License 1.0",
    )


def test_opensky_tokens_are_reused_and_renewed_and_its_pause_is_kept(set_up, service, tick):
    set_up("opensky", client_id="me", client_secret="hush")
    service.answer({"access_token": "one", "expires_in": 1800})
    service.answer({"time": NOON, "states": [STATE]})
    service.answer("", 401)
    service.answer({"access_token": "two", "expires_in": 1800})
    service.answer({"time": NOON + 300, "states": None})
    service.answer("", 429, X_Rate_Limit_Retry_After_Seconds="7200")
    for seconds in (0, 300, 600, 900):
        collector = tick(seconds)

    assert [token for _, token, _ in service.requests] == [
        None,
        *["Bearer one"] * 2,
        None,
        *["Bearer two"] * 2,
    ]
    assert service.requests[0][2] == "grant_type=client_credentials&client_id=me&client_secret=hush"
    asked = {
        key: float(value)
        for key, [value] in parse_qs(urlsplit(service.requests[1][0]).query).items()
    }
    assert asked == {"lamin": 36, "lomin": -122, "lamax": 37, "lomax": -121, "extended": 1}
    assert collector.next_poll == datetime.fromtimestamp(NOON + 600, UTC) + timedelta(hours=2)
    assert density().mean_aircraft == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("kind", "fields", "message"),
    [
        ("opensky", {"step_s": 200}, "Poll every 216 s or less often"),
        (
            "opensky",
            {"step_s": 40, "north": 46, "east": -112, "client_id": "a", "client_secret": "b"},
            "every 44 s",
        ),
        ("opensky", {"client_id": "a"}, "needs its secret"),
        ("adsb.lol", {"north": 46}, "250 nautical miles"),
        ("adsb.lol", {"step_s": 1}, "greater than or equal to 10"),
        ("receiver", {"address": ""}, "needs its address"),
        ("receiver", {"address": "file:///aircraft.json"}, "starts with http"),
    ],
)
def test_a_collector_must_keep_to_the_services_limits(set_up, kind, fields, message):
    assert message in text_of(set_up(kind, **fields))
    assert not Collector.objects.exists()


def test_opensky_collectors_share_their_credits(set_up):
    set_up("opensky")
    assert "daily credits" in text_of(set_up("opensky", name="second"))


def test_a_paused_collector_asks_nothing_and_its_secret_is_never_shown(
    set_up, administrator, service, tick
):
    page = set_up("opensky", client_id="me", client_secret="hush")["Location"]
    assert "hush" not in administrator.get(f"{page}collector/").text + administrator.get(page).text
    form = {
        "address": service.url,
        "token_address": f"{service.url}/token",
        "client_id": "me",
        "is_paused": "on",
    }
    administrator.post(f"{page}collector/", form)
    assert (tick(10**8).client_secret, service.requests) == ("hush", [])
    moved = administrator.post(
        f"{page}collector/", {**form, "token_address": f"{service.url}/other"}
    )
    assert "needs its secret" in text_of(moved)


@pytest.mark.parametrize(("kind", "requests"), [("adsb.lol", 0), ("receiver", 1)])
def test_with_downloads_off_only_a_receiver_is_polled(
    set_up, service, tick, settings, kind, requests
):
    set_up(kind)
    settings.DOWNLOADS_ARE_ON = False
    service.answer({"now": NOON, "aircraft": []})
    assert ("switched off" in tick(0).last_error) == (not requests)
    assert len(service.requests) == requests
