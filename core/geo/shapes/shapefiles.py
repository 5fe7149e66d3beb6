"""Read an Esri shapefile: the shapes in its .shp, names in its .dbf and projection in its .prj."""

import io
import struct
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import islice, pairwise
from typing import Any

import numpy as np
import shapely

from core.errors import InputError
from core.files.code_pages import NAMES, UTF_8, WESTERN, tell_encoding
from core.files.text import head_text
from core.geo.regions import MALFORMED
from core.geo.shapes.figures import Area, Figure, Line, Marker, add_figures
from core.geo.shapes.projections import in_degrees, reference_system
from core.geo.shapes.shape import MAX_POINTS, ShapeFile, TooManyPointsError, name_column

SIGNATURE = b"\x00\x00\x27\x0a"
SIDE_FILES = (".dbf", ".prj", ".cpg", ".shx")
_MOST_RINGS = 1000  # the work of placing the holes grows with the square of this


def read_shapefile(parts: Mapping[str, bytes], found: ShapeFile) -> None:
    """`parts` are its files, by their endings."""
    system = reference_system(head_text(parts[".prj"])) if parts.get(".prj", b"").strip() else None
    add_figures(in_degrees(_figures(parts, found), system, found), found)


def _figures(parts: Mapping[str, bytes], found: ShapeFile) -> list[Figure]:
    import shapefile

    try:
        # The library warns of what it tolerates. It is given bytes, so it opens nothing itself.
        with warnings.catch_warnings(action="ignore"), io.BytesIO(parts[".shp"]) as file:
            reader = shapefile.ShpReader(file, strict=True)
            if reader.shp_file_size_B > len(parts[".shp"]):
                raise EOFError
            shapes = _bounded(reader.iterShapes())
            names = _names(parts, len(shapes), found) if ".dbf" in parts else [""] * len(shapes)
            return [
                figure
                for shape, name in zip(shapes, names, strict=True)
                if name is not None
                for figure in _figures_of(shape, name)
            ]
    except InputError:
        raise
    except (shapefile.ShapefileException, struct.error, EOFError, OverflowError, *MALFORMED):
        raise InputError("The shapefile is damaged or cut short.") from None


def _bounded(shapes: Iterator[Any]) -> list[Any]:
    kept, points = [], 0
    for shape in shapes:
        kept.append(shape)
        if (points := points + max(len(shape.points), 2)) > MAX_POINTS:
            raise TooManyPointsError
    if sum(len(s.parts) for s in kept if s.shapeTypeName.startswith("POLYGON")) > _MOST_RINGS:
        raise InputError(f"It has more than {_MOST_RINGS:,} outlines and holes. Split it.")
    return kept


def _names(parts: Mapping[str, bytes], count: int, found: ShapeFile) -> list[str | None]:
    """None for a record that was deleted."""
    import shapefile

    # Latin-1 keeps every byte, to be decoded below.
    table = shapefile.DbfReader(io.BytesIO(parts[".dbf"]), encoding="latin-1")
    column = name_column([field.name for field in table.data_fields if field.field_type == "C"])
    records = table.iterRecords(fields=[column] if column else [], deleted_as_None=True)
    names = [
        None if record is None else "".join(map(str, record)).encode("latin-1", errors="replace")
        for record in islice(records, count)
    ]
    encoding = _encoding(b"\n".join(filter(None, names)), parts.get(".cpg", b""), found)
    return [None if name is None else name.decode(encoding, errors="replace") for name in names]


def _encoding(names: bytes, cpg: bytes, found: ShapeFile) -> str:
    """The one that the .cpg states, or else UTF-8, if it fits. Any other is a guess."""
    for encoding in (_stated_encoding(cpg), UTF_8):
        with suppress(LookupError, ValueError):
            names.decode(encoding)
            return encoding
    encoding = tell_encoding(names) or WESTERN
    found.notes.append(
        "The shapefile has no .cpg file that fits its names, so they were read as "
        f"{NAMES.get(encoding, 'UTF-8')}. Check them."
    )
    return encoding


def _stated_encoding(cpg: bytes) -> str:
    """A .cpg says "UTF-8", "1252", "ANSI 1251" or "88591"."""
    stated = head_text(cpg[:40]).strip().upper().removeprefix("ANSI").strip()
    if stated.isdigit():
        return f"iso8859-{stated[4:]}" if stated.startswith("8859") else f"cp{stated}"
    return stated or UTF_8


def _figures_of(shape: Any, name: str) -> list[Figure]:
    kind = shape.shapeTypeName
    if kind == "MULTIPATCH":
        raise InputError("It holds 3D surfaces. Save their footprints as polygons.")
    if not kind.startswith(("POLYGON", "POLYLINE")):
        return [] if kind == "NULL" else [Marker(lambda: [point[:2] for point in shape.points])]
    points, starts = [point[:2] for point in shape.points], list(shape.parts)
    if starts != sorted(starts) or starts[:1] != [0]:
        raise ValueError
    pieces = [points[start:end] for start, end in pairwise([*starts, len(points)])]
    if kind.startswith("POLYLINE"):
        return [Line(name, piece) for piece in pieces]
    return [Area(name, _polygons(pieces))]


def _polygons(rings: Sequence[Any]) -> list[list[Any]]:
    """Outlines run clockwise, and holes the other way. A hole that is in nothing is an outline."""
    filled = [shapely.Polygon(ring) for ring in rings]
    shapely.prepare(filled)
    outlines = [index for index, each in enumerate(filled) if not each.exterior.is_ccw]
    outlines.sort(key=lambda index: filled[index].area)
    polygons = {index: [rings[index]] for index in outlines}
    around = np.array([filled[index] for index in outlines], dtype=object)
    for index in sorted(set(range(len(rings))) - set(outlines)):
        holders = np.flatnonzero(shapely.covers(around, filled[index]))
        if len(holders):
            polygons[outlines[holders[0]]].append(rings[index])
        else:
            polygons[index] = [rings[index]]
    return list(polygons.values())
