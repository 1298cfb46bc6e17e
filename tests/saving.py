"""Files of several formats, as bytes."""

import io
import tempfile
import zipfile
from pathlib import Path

import numpy as np
import openpyxl


def saved(write):
    buffer = io.BytesIO()
    write(buffer)
    return buffer.getvalue()


def zipped(**files):
    def write(buffer):
        with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in files.items():
                archive.writestr(name, content)

    return saved(write)


def xlsx(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return saved(book.save)


def by_path(write):
    """For a library that writes only to a named file."""
    with tempfile.TemporaryDirectory() as folder:
        write(str(path := Path(folder) / "file"))
        return path.read_bytes()


def ods(**sheets):
    """Each sheet is a list of rows, and a row is (repeats, [(repeats, value or None), ...])."""

    def cell(times, value):
        repeats = f' table:number-columns-repeated="{times}"' * (times > 1)
        if value is None:
            return f"<table:table-cell{repeats}/>"
        kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
        text = f"<text:p>{value}</text:p>"
        return f"<table:table-cell{repeats} office:value-type={kind}>{text}</table:table-cell>"

    def row(times, cells):
        inside = "".join(cell(*pair) for pair in cells)
        return f'<table:table-row table:number-rows-repeated="{times}">{inside}</table:table-row>'

    tables = "".join(
        f'<table:table table:name="{name}">{"".join(row(*r) for r in rows)}</table:table>'
        for name, rows in sheets.items()
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    files = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest/>",
        "content.xml": f"<office:document-content {spaces}>{body}</office:document-content>",
    }
    return zipped(**files)


def fcs(**channels):
    """FCS 3.1 with 32-bit floats, written out by the standard and not by the library in use."""
    events = np.column_stack(list(channels.values())).astype("<f4")
    start, end = 1024, 1024 + events.nbytes - 1
    keys = {"BYTEORD": "1,2,3,4", "DATATYPE": "F", "MODE": "L", "NEXTDATA": 0}
    keys |= {"PAR": len(channels), "TOT": len(events), "BEGINDATA": start, "ENDDATA": end}
    for i, name in enumerate(channels, 1):
        keys |= {f"P{i}N": name, f"P{i}B": 32, f"P{i}E": "0,0", f"P{i}R": 1024}
    text = "/" + "".join(f"${key}/{value}/" for key, value in keys.items())
    header = "FCS3.1    " + "".join(f"{at:8}" for at in (58, 57 + len(text), start, end, 0, 0))
    return (header + text).ljust(start).encode() + events.tobytes()
