import gzip
import json
import tracemalloc
from datetime import date, datetime

import numpy as np
import pandas as pd
import polars as pl
import pytest
import xlwt
from saving import saved, xlsx, zipped

from fkde_core import InputError, read_table
from fkde_core.tables import account
from fkde_core.tables.formats import containers

VALUES = [1.234, -2.5, 1e-9, 40.0, 0.1 + 0.2]
FRAME = pd.DataFrame({"id": list("abcde"), "x": VALUES})
CSV = FRAME.to_csv(index=False).encode()
RECORDS = FRAME.to_dict("records")


def xls():
    book = xlwt.Workbook()
    sheet = book.add_sheet("one")
    for i, cell in enumerate(["x", *VALUES]):
        sheet.write(i + 2, 1, cell)
    return saved(book.save)


FILES = {
    "xlsx": saved(lambda file: FRAME.to_excel(file, engine="openpyxl")),
    "ods": saved(lambda file: FRAME.to_excel(file, engine="odf")),
    "xls": xls(),
    "parquet": saved(pl.DataFrame(RECORDS).write_parquet),
    "json": json.dumps(RECORDS, indent=1).encode(),
    "json in an envelope": json.dumps({"ok": True, "data": RECORDS}).encode(),
    "json in a fence": f"```json\n{json.dumps(RECORDS)}\n```\n".encode(),
    "json by column": json.dumps({"x": VALUES}).encode(),
    "json from pandas": FRAME.to_json(double_precision=15).encode(),
    "json lines": "\n".join(map(json.dumps, RECORDS)).encode(),
    "npy": saved(lambda file: np.save(file, np.array(VALUES, [("x", ">f8")]))),
    "gzip": gzip.compress(CSV),
    "zip": zipped(**{"data.csv": CSV, "README.txt": "words " * 99, "__MACOSX/._x": "0" * 999}),
}


@pytest.mark.parametrize("kind", FILES)
def test_every_format_is_known_by_its_content(kind, tmp_path):
    path = tmp_path / "misnamed.txt"
    path.write_bytes(FILES[kind])
    for source in (path, str(path), gzip.compress(FILES[kind])):
        assert read_table(source).numbers("x") == pytest.approx(VALUES, rel=1e-15)


@pytest.mark.parametrize("kind", FILES)
def test_every_format_notices_that_it_is_cut_off(kind):
    with pytest.raises(InputError, match="cut off"):
        read_table(FILES[kind][: len(FILES[kind]) // 2 + 3])


def test_sheets_are_laid_out_as_text_is_and_can_be_picked():
    rows = [["Title"], [], ["day", "x"], *([date(1970, 1, d), d] for d in range(2, 7)), ["Sum", 20]]
    book = xlsx(cover=[["About"], ["words"]], data=rows, more=[["y"], [1.234], ["2,5"], ["7,25"]])
    table = read_table(book)
    assert table.numbers("x").tolist() == [2, 3, 4, 5, 6] and table.numbers("day")[0] == 86400
    assert read_table(book, sheet="more").numbers("y").tolist() == [1.234, 2.5, 7.25]
    with pytest.raises(InputError, match="only “cover”, “data”, “more”"):
        read_table(book, sheet="other")


def test_the_files_of_an_archive_can_be_picked():
    archive = zipped(**{"a.csv": CSV, "b.csv": "y\n1\n2\n"})
    assert read_table(archive, sheet="b.csv").columns == ["y"]


def test_typed_columns():
    frame = pl.DataFrame(
        {"t": [datetime(1970, 1, 2), None], "p": [{"x": 1}, {"x": 2}], "l": [[1], [2]]}
    )
    table = read_table(saved(frame.write_parquet))
    assert table.columns == ["t", "p.x"] and "lists or bytes: “l”" in " ".join(table.notes)
    np.testing.assert_array_equal(table.numbers("t"), [86400, np.nan])
    matrix = np.asfortranarray([[1, 2], [3, 4], [5, 7]], "i2")
    assert read_table(saved(lambda file: np.save(file, matrix))).numbers(1).tolist() == [2, 4, 7]


@pytest.mark.parametrize("count", [10, 100_000])
def test_json_keeps_a_late_key_and_a_late_word(count):
    records = [{"x": 1.5}] * count + [{"x": "oops", "y": 2}]
    for text in (json.dumps(records), "\n".join(map(json.dumps, records))):
        table = read_table(text.encode())
        assert np.nansum(table.numbers("x")) == 1.5 * count and table.numbers("y")[-1] == 2
        assert "“oops”" in " ".join(table.notes)


def test_npy_is_never_unpickled(tmp_path):
    class Trap:
        def __reduce__(self):
            return open, (str(tmp_path / "sprung"), "w")

    with pytest.raises(InputError, match="pickled"):
        read_table(saved(lambda file: np.save(file, np.array([Trap()]))))
    assert not (tmp_path / "sprung").exists()


@pytest.mark.parametrize("pack", [gzip.compress, lambda data: zipped(a=data)])
def test_the_size_limit_refuses_without_holding_the_content(pack, monkeypatch):
    packed = pack(b"1\n" * 20_000_000)
    monkeypatch.setattr(account, "MOST_UNPACKED", 30_000_000)
    monkeypatch.setattr(containers, "HELD", 3_000_000)
    monkeypatch.setattr(containers, "PIECE", 1_000_000)
    tracemalloc.start()
    with pytest.raises(InputError, match="unpacks to more than"):
        read_table(packed)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 10_000_000


def test_a_stream_longer_than_is_held_arrives_whole(monkeypatch):
    monkeypatch.setattr(containers, "HELD", 10)
    assert read_table(gzip.compress(CSV)).numbers("x").tolist() == VALUES
