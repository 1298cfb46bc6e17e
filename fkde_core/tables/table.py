"""The public `Table`."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from ..wording.phrases import some_of
from .card import table_card
from .frames import as_pandas
from .sheet import Sheet

if TYPE_CHECKING:
    from pandas import DataFrame


class Table:
    """Named columns, with an account of how they were read. `read_table` makes it.

    Examples
    --------
    >>> from fkde_core import read_table
    >>> read_table({"name": ["Ada", "Bo"], "kg": [61.5, None]})
    Table(2 rows; columns “name”, “kg”)
    """

    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet

    @property
    def columns(self) -> list[str]:
        """The names of the columns."""
        return self._sheet.columns

    @property
    def rows(self) -> int:
        """The number of rows."""
        return self._sheet.rows

    @property
    def notes(self) -> list[str]:
        """Sentences on how the file was read, and on every column of numbers or dates."""
        return self._sheet.notes

    @property
    def sheets(self) -> list[str]:
        """Every table in the file, by the name that `read_table` takes as ``sheet``."""
        return self._sheet.sheets

    def numbers(self, column: str | int) -> NDArray[np.float64]:
        """Return a column as numbers.

        Parameters
        ----------
        column : str or int
            Its name or position.

        Returns
        -------
        ndarray
            One for each row, NaN where missing. Dates are seconds since 1970, and times seconds.

        Raises
        ------
        InputError
            If there is no such column, or it holds text.

        Examples
        --------
        >>> from fkde_core import read_table
        >>> read_table({"kg": [61.5, None]}).numbers("kg")
        array([61.5,  nan])
        """
        return self._sheet.measure(column).reading.values.copy()

    def labels(self, column: str | int) -> NDArray[np.object_]:
        """Return a column as the names of categories.

        Parameters
        ----------
        column : str or int
            Its name or position.

        Returns
        -------
        ndarray of str
            One for each row: as the dashboard names it, or "(missing)".

        Examples
        --------
        >>> from fkde_core import read_table
        >>> read_table({"cylinders": [4, 6, None]}).labels("cylinders").tolist()
        ['4', '6', '(missing)']
        """
        return self._sheet.column(column).categories().to_numpy()

    def where(self, *conditions: str) -> NDArray[np.bool_]:
        """Return, for each row, whether it meets all the conditions.

        Parameters
        ----------
        *conditions : str
            Such as "species=Adelie,Gentoo", "sex!=male", "mass>=3000" or "mass=3000..4000".

        Returns
        -------
        ndarray of bool

        Examples
        --------
        >>> from fkde_core import example_table
        >>> int(example_table("penguins").where("species=Gentoo", "body_mass_g>6000").sum())
        2
        """
        return self._sheet.where(*conditions)

    def to_frame(self) -> DataFrame:
        """Return the table as a pandas frame.

        Returns
        -------
        pandas.DataFrame
            Each column as it was read: numbers, dates, durations or text.

        Examples
        --------
        >>> from fkde_core import example_table
        >>> example_table("faithful").to_frame().shape
        (272, 2)
        """
        return as_pandas(self._sheet)

    def __repr__(self) -> str:
        return f"Table({self.rows:,} rows; columns {some_of(self.columns, 12)})"

    def _repr_html_(self) -> str:
        return table_card(self._sheet)
