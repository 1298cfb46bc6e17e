"""Tells formats apart by their content, and unpacks archives within the size limit."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ..errors import InputError
from ..wording.phrases import quoted
from .account import Account, check_size, damaged

PIECE = 1 << 24
HELD = 200_000_000  # bytes kept while the unpacked size is still unknown
NESTING = 3

_SIGNATURES = {
    "gzip": rb"\x1f\x8b",
    "bzip2": rb"BZh\d1AY&SY",
    "xz": rb"\xfd7zXZ",
    "zip": rb"PK(\x03\x04|\x05\x06)",
    "spreadsheet": rb"\xd0\xcf\x11\xe0",
    "Parquet": rb"PAR1[\x00-\x08\x15\x19]",
    "NumPy": rb"\x93NUMPY",
}
_NOT_TABLES = {
    "a PDF document": rb"%PDF-",
    "an image": rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF....WEBP",
    "a web page or XML": rb"(\xef\xbb\xbf)?\s*(?i:<!doctype|<html|<\?xml|<table|<svg)",
    "a database": rb"SQLite format 3",
    "a Python pickle, which is never opened": rb"\x80[\x02-\x05]",
    "an archive of a kind that can't be opened here": rb"7z\xbc\xaf|Rar!|.{257}ustar\W",
}
_STREAMS: dict[str, Callable[..., Any]] = {"gzip": gzip.open, "bzip2": bz2.open, "xz": lzma.open}
_BROKEN = OSError, EOFError, ValueError, zlib.error, lzma.LZMAError, zipfile.BadZipFile


def unpack(data: bytes, account: Account) -> tuple[str, bytes]:
    """The format and the content of the innermost file."""
    for _ in range(NESTING + 1):
        kind = _format(data)
        try:
            if kind in _STREAMS:
                data = _inflate(_STREAMS[kind], data)
                account.notes.append(f"Unpacked from {kind}.")
            elif kind == "zip":
                archive = zipfile.ZipFile(io.BytesIO(data))
                if _is_workbook(archive):
                    return "spreadsheet", data
                data = _member(archive, account)
            else:
                return kind, data
        except InputError:
            raise
        except _BROKEN:
            raise damaged("zip or Excel" if kind == "zip" else kind) from None
    raise InputError("This file is archives within archives. Unpack it first.")


def not_a_table(what: str) -> InputError:
    return InputError(f"This is not a table but {what}. Save the data as CSV, Excel or Parquet.")


def _format(data: bytes) -> str:
    if not data:
        raise InputError("This file is empty.")
    for what, signature in _NOT_TABLES.items():
        if re.match(signature, data[:512], re.DOTALL):
            raise not_a_table(what)
    return next((kind for kind, start in _SIGNATURES.items() if re.match(start, data)), "text")


def _inflate(opener: Callable[..., Any], data: bytes) -> bytes:
    """A stream does not say how long it is, so a long one is measured before it is kept."""
    pieces, size = [], 0
    with opener(io.BytesIO(data)) as stream:
        while piece := stream.read(PIECE):
            size += len(piece)
            check_size(size)
            if size <= HELD:
                pieces.append(piece)
        if size <= HELD:
            return b"".join(pieces)
        pieces.clear()
        stream.seek(0)
        return stream.read(size)


def _is_workbook(archive: zipfile.ZipFile) -> bool:
    names = set(archive.namelist())
    if names & {"word/document.xml", "ppt/presentation.xml"}:
        raise not_a_table("a Word or PowerPoint document")
    if not names & {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}:
        return False
    check_size(sum(member.file_size for member in archive.infolist()))
    return True


def _member(archive: zipfile.ZipFile, account: Account) -> bytes:
    """The files of an archive are offered as sheets are. The largest is the likeliest."""
    litter = re.compile(r"(^|/)(__MACOSX/|\.[^/.]|Thumbs\.db$)")
    files = {m.filename: m for m in archive.infolist() if not m.is_dir()}
    files = {name: member for name, member in files.items() if not litter.search(name)}
    if not files:
        raise InputError("This zip archive is empty.")
    prose = re.compile(r"(?i)readme|licen[cs]e|\.(pdf|md|html?|docx?|png|jpe?g)$")
    name = max(files, key=lambda name: (not prose.search(name), files[name].file_size))
    if len(files) > 1 and account.options.sheet in files:
        name = str(account.options.sheet)
        account.options = replace(account.options, sheet=None)
    if len(files) > 1:
        account.sheets, account.sheet = list(files), name
    check_size(files[name].file_size)
    account.notes.append(
        f"Unpacked {quoted(name)} from a zip archive"
        + (f" of {len(files):,} files." if len(files) > 1 else ".")
    )
    try:
        with archive.open(name) as member:
            return member.read(files[name].file_size + 1)  # whatever its stream claims
    except NotImplementedError:
        raise InputError("This zip archive uses an unusual compression. Unpack it first.") from None
    except RuntimeError:
        raise InputError("This zip archive needs a password. Unpack it first.") from None
