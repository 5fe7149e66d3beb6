"""Read a report's narrative with plain rules. Each value comes with the words that it rests on."""

from encounters.narrative.clues import Clue, prepared


def read_narrative(narrative: str) -> list[Clue]:
    """At most one clue for each field. What was not said has none."""
    # Not at the top: their patterns take a quarter of a second to compile.
    from encounters.narrative import aircraft, events, lengths, places, strikes

    text = prepared(narrative)
    where = places.place_clues(text)
    found = [
        *where,
        *lengths.length_clues(text, where),
        *aircraft.aircraft_clues(text),
        *events.event_clues(text),
        *strikes.strike_clues(text),
    ]
    # Of several for one field, the first counts.
    return list({clue.field: clue for clue in reversed(found)}.values())


__all__ = ["Clue", "read_narrative"]
