"""Read the areas and routes in a file or in pasted text, name them, and check where they lie."""

from collections import Counter
from collections.abc import Collection
from itertools import count
from pathlib import Path, PurePosixPath

from core.errors import InputError
from core.files.archives import Unpacker, list_inputs
from core.geo.shapes.closed_lines import Meaning, both_meanings
from core.geo.shapes.formats import MAX_FILE_BYTES, TOO_LARGE, read_members
from core.geo.shapes.point_lists import read_point_list
from core.geo.shapes.shape import MAX_NAME_LENGTH, Shape, ShapeFile
from core.wording import tidy_text
from geodata.airports import nearest_airports

MAX_UNPACKED_BYTES = 60_000_000  # a KMZ may hold pictures too
# Nearly all flying is nearer to an airfield than this, and most is within a tenth of it.
REMOTE_KM = 100


def read_shapes(
    path: Path,
    name: str = "",
    closed_lines: Meaning | None = None,
    usually: Meaning = "circuit",
) -> ShapeFile:
    """`name` is what the user calls the file, if not its own name.

    `closed_lines` is what the user says that they are. Otherwise `usually` holds, with a caution.
    """
    name, found = tidy_text(name or path.name), ShapeFile()
    if path.is_dir():
        raise InputError(f"{name}: This is a folder. Name one file.")
    [file] = list_inputs([path])
    try:
        if file.size > MAX_FILE_BYTES:
            raise InputError(TOO_LARGE)
        read_members(Unpacker(MAX_UNPACKED_BYTES).members(file), found)
        stem = PurePosixPath(name).stem[:MAX_NAME_LENGTH] or "Area"
        return checked_shapes(found, stem, closed_lines, usually)
    except InputError as error:
        raise InputError(f"{name}: {str(error).removeprefix(f'{path.name}: ')}") from None


def pasted_shapes(text: str, is_area: bool) -> ShapeFile:
    found = ShapeFile()
    try:
        read_point_list(text, found, is_area)
    except InputError as error:
        raise InputError(str(error).removeprefix("Shape 1: ")) from None
    return checked_shapes(found, "Area" if is_area else "Route")


def checked_shapes(
    found: ShapeFile,
    otherwise: str,
    closed_lines: Meaning | None = None,
    usually: Meaning = "circuit",
) -> ShapeFile:
    """Name each, `otherwise` if unnamed; warn of swapped axes; offer closed lines' insides."""
    if not found.shapes:
        raise InputError(" ".join(["There is no area or route in it.", *found.all_notes]))
    name_uniquely(found.shapes, otherwise)
    names = [shape.name for shape in found.shapes]
    for shape in found.shapes:
        shape.cautions += filter(None, [_swap_warning(*shape.middle)])
    found.shapes = [
        each
        for shape in found.shapes
        for each in both_meanings(shape, closed_lines, usually, found.crossings)
    ]
    name_uniquely([shape for shape in found.shapes if shape.inside_of], otherwise, names)
    for shape in found.shapes:
        shape.notes = found.all_notes
    return found


def name_uniquely(shapes: list[Shape], otherwise: str, reserved: Collection[str] = ()) -> None:
    counts = Counter([*(shape.name or otherwise for shape in shapes), *reserved])
    for shape in shapes:
        stem = shape.name = shape.name or otherwise
        if counts[stem] > 1:
            shape.name = next(name for n in count(1) if (name := f"{stem} {n}") not in counts)
            counts[shape.name] = 1


def _swap_warning(latitude: float, longitude: float) -> str | None:
    """Both readings are possible, so this is only a warning. At sea, nobody would be counted."""
    if abs(longitude) > 90:
        return None
    [(_, km)] = nearest_airports(latitude, longitude, 1)
    [(other, other_km)] = nearest_airports(longitude, latitude, 1)
    if km < REMOTE_KM or other_km > km / 4 or other_km > REMOTE_KM / 2:
        return None
    return (
        f"Longitude and latitude may be swapped. As given, it lies {km:,.0f} km from any airfield; "
        f"the other way round, it would be near {other.name}. Check it on the map."
    )
