import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.errors import InputError
from core.files import chunks
from core.files.chunks import chunks_of


@given(st.text('"",\na', max_size=40))
def test_rows_end_where_the_standard_library_ends_them(text):
    lines = io.StringIO(f"{text}\n").readlines()
    found = list(chunks_of(lines, 1, ",", []))
    assert [row for chunk in found for row in csv.reader([chunk.data.decode()])] == list(
        csv.reader(lines)
    )
    assert [chunk.first_row for chunk in found] == list(range(1, len(found) + 1))
    assert sum(chunk.row_count for chunk in chunks_of(["".join(lines)], 1, ",", [])) == len(found)


def test_a_quoted_cell_cannot_grow_without_end(monkeypatch):
    monkeypatch.setattr(chunks, "_LONGEST_ROW", 50)
    with pytest.raises(InputError, match="Row 3 has a quotation mark"):
        list(chunks_of(['1,2\n3,"4\n', *["5,6\n"] * 20], 2, ",", []))
