"""Files of several formats, as bytes."""

import io
import tempfile
import zipfile
from pathlib import Path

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
