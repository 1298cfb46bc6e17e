"""What the caller settled about a file, and what the reader found and did."""

from dataclasses import dataclass, field
from numbers import Integral

from ..errors import InputError
from ..wording.phrases import quoted, some_of

MOST_UNPACKED = 2_000_000_000  # bytes
MOST_COLUMNS = 10_000

ONE_COLUMN, SPACES = "none", " "
SEPARATORS = {
    "\t": "tabs", ";": "semicolons", "|": "pipes", ",": "commas",
    SPACES: "spaces", ONE_COLUMN: "nothing (one column)",
}  # fmt: skip


@dataclass(frozen=True)
class Options:
    """None leaves a choice to the reader. ``header`` counts rows from 1; 0 means there is none."""

    sheet: str | int | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    header: int | None = None
    day_first: bool | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError(f"The decimal mark must be '.' or ',', not {self.decimal!r}.")
        mark = self.separator
        if mark not in (None, ONE_COLUMN) and (len(str(mark).encode()) != 1 or mark in '"\r\n'):
            raise InputError(f"The separator must be one character, or 'none', not {mark!r}.")
        if self.header is not None and not (isinstance(self.header, Integral) and self.header >= 0):
            raise InputError(f"The header must be a row number, or 0 for none: {self.header!r}.")
        try:
            "".encode(self.encoding or "utf-8")
        except LookupError:
            raise InputError(f"There is no text encoding called {self.encoding!r}.") from None


@dataclass
class Account:
    options: Options = field(default_factory=Options)
    notes: list[str] = field(default_factory=list)
    doubts: dict[str, str] = field(default_factory=dict)  # by the option that would settle each
    sheets: list[str] = field(default_factory=list)
    sheet: str = ""
    separator: str = ""  # empty unless the file is text
    top: list[list[str]] = field(default_factory=list)  # the first rows, as they stand in the file

    def pick_sheet(self, names: list[str], noun: str) -> str | None:
        """The one asked for by name or position, if any."""
        self.sheets, wanted = names, self.options.sheet
        if wanted is None or wanted in names:
            return None if wanted is None else str(wanted)
        if isinstance(wanted, int) and 0 <= wanted < len(names):
            return names[wanted]
        raise InputError(f"There is no {noun} {quoted(wanted)}, only {some_of(names, 10)}.")


def check_width(columns: int) -> None:
    if columns > MOST_COLUMNS:
        raise InputError(f"This table has more than {MOST_COLUMNS:,} columns, which is the limit.")


def check_size(size: float) -> None:
    if size > MOST_UNPACKED:
        raise InputError(
            f"This file unpacks to more than {MOST_UNPACKED / 1e9:g} GB, which is the limit. "
            "Keep only the columns that you need."
        )


def damaged(kind: str) -> InputError:
    return InputError(f"This {kind} file is cut off or damaged. Save or download it again.")
