"""The questions that decide which rules apply, and that no data can answer. A blank is unknown."""

from typing import Annotated

from riskcalc.document.specs import Choice, Section


def _question(label: str, help: str, **choices: str) -> Choice:
    return Choice(label, help, choices=tuple(choices.items()), optional=True)


CLASS_LABEL = _question(
    "EU class label",
    "The “C” with a number, printed on the aircraft. Its weight does not give it one.",
    C0="C0",
    C1="C1",
    C2="C2",
    C3="C3",
    C4="C4",
    C5="C5",
    C3_C5="C3, with a C5 kit",
    C6="C6",
    legacy="None: sold before the labels came in",
    home_built="None: built for my own use",
    none="None, and neither of those",
)
FAA_CATEGORY = _question(
    "FAA category over people",
    "Needed only to fly over people. Categories 2 and 3 are on the aircraft’s label, after its "
    "maker’s declaration to the FAA. Most aircraft have none.",
    category_1="1: tiny, and no rotor can cut skin",
    category_2="2: labelled",
    category_3="3: labelled",
    category_4="4: has an airworthiness certificate",
    none="None",
)
CANADA_DECLARATION = _question(
    "Declared in Canada",
    "What its maker has declared to Transport Canada for flight out of sight (BVLOS).",
    pre_validated="For BVLOS, and pre-validated",
    declared="For BVLOS",
    none="Not for BVLOS",
)


class RuleAnswers(Section):
    sight: Annotated[
        str | None,
        _question(
            "Can the pilot always see it?",
            "With the naked eye, well enough to steer it clear of other aircraft. A camera’s view "
            "does not count. Observers watch the sky for a pilot who cannot see the drone.",
            in_sight="Yes, from one spot",
            in_stages="Yes, the pilot moves along",
            within_1_km="No: programmed, within 1 km",
            observers_2_km="No: observers, within 2 km",
            observers="No: observers, further out",
            beyond="No, and no observers",
        ),
    ] = None
    people: Annotated[
        str | None,
        _question(
            "How near are other people?",
            "Anyone who takes no part in the flight, measured along the ground. The first answer "
            "also means 150 m from residential, commercial, industrial and recreational areas. A "
            "crowd is so dense that people cannot move away.",
            far="None, and nothing built-up within 150 m",
            beyond_30_m="30 m away or more",
            beyond_5_m="5 m or more, in low-speed mode",
            close="Closer, but never under it",
            passing="It passes over people",
            lingering="It hovers or circles over people",
            crowd="It flies over a crowd",
        ),
    ] = None
    cargo: Annotated[
        str | None,
        _question(
            "Does it drop or carry anything?",
            "A camera or other sensor does not count. Dangerous goods can burn, explode, poison or "
            "infect. They are high-risk if a crash could release them onto people.",
            none="Nothing dropped, nothing dangerous",
            drops="It drops or sprays something harmless",
            dangerous="Dangerous goods",
            high_risk="People, or high-risk dangerous goods",
        ),
    ] = None
    site: Annotated[
        str | None,
        _question(
            "Is the ground closed off?",
            "All the ground under the flight, with a margin around it. It is a controlled ground "
            "area if everyone on it is briefed and has agreed to take part.",
            controlled="Yes: only people who take part",
            notified="Yes: everyone there is told",
            open="No",
        ),
    ] = None
    airspace: Annotated[
        str | None,
        _question(
            "What airspace is it in?",
            "Look it up on your authority’s drone map. Controlled airspace is run by air traffic "
            "control, and reaches the ground around most airports. Leave this blank to go by the "
            "site’s airspace data.",
            reserved="Reserved for this flight",
            uncontrolled="Uncontrolled",
            authorised="Controlled or restricted, with permission",
            controlled="Controlled, with no permission yet",
        ),
    ] = None
    jurisdiction: Annotated[
        str | None,
        _question(
            "Whose rules?",
            "Leave this blank to go by the place. Choose if the flight is near a border, or in a "
            "country that has adopted another’s rules.",
            eu="EU and other EASA states",
            us="United States",
            canada="Canada",
            uk="United Kingdom",
            other="Another country",
        ),
    ] = None

    @property
    def is_watched(self) -> bool | None:
        """By the pilot or by observers, which is what SORA means by line of sight."""
        return None if self.sight is None else self.sight not in ("within_1_km", "beyond")
