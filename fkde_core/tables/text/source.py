"""The text in which tables are looked for, and how one that is found becomes a `Sheet`."""

from typing import NamedTuple

from ..account import ONE_COLUMN, SEPARATORS, UNUSED, Account
from ..column import TypedCells
from ..formats.grid import Grid
from ..sheet import Sheet
from .delimited import Reading
from .dialect import DECLARED, guessed_separator, head_of
from .pairs import with_pairs
from .plates import one_readout
from .rows import data_rows
from .strict import standard_separator


class Source(NamedTuple):
    """A text file has an ``encoding``. A workbook's sheet has a ``grid``, which keeps its types:
    its text is only looked at, to find the table."""

    data: bytes
    encoding: str | None = None
    grid: Grid | None = None

    def separator(self, text: bytes, account: Account) -> str:
        """Of all the text or of a block: as given, or as the rows prove, or else the likeliest."""
        if self.grid is not None:
            return UNUSED
        head, declared = head_of(text), DECLARED.match(text)
        given = account.options.separator or (declared[1].decode() if declared else None)
        mark = given or standard_separator(head) or guessed_separator(head, account)
        account.separator = mark
        how = (
            "in one column" if mark == ONE_COLUMN else f"separated by {SEPARATORS.get(mark, mark)}"
        )
        account.notes.append(f"Read as {self.encoding} text, {how}.")
        return mark

    def table(self, reading: Reading, account: Account, clean: bool = False) -> Sheet:
        rows = data_rows(reading.frame, reading.layout, account, clean)
        rows = one_readout(rows, reading.layout, account)
        account.check_picked()
        frame = rows.frame
        typed: dict[int, TypedCells] = {}
        if self.grid is not None:
            frame, typed = self.grid.cells(
                account.first_row + reading.layout.start + rows.places, frame
            )
        frame, names = with_pairs(frame, reading.layout.names, account)
        return Sheet.checked(frame, account, names, typed)
