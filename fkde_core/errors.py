"""The one error that the library raises on purpose."""


class InputError(ValueError):
    """Input that can't be used. The message is a sentence fit to show to a user.

    Examples
    --------
    >>> from fkde_core import KDE, InputError
    >>> try:
    ...     KDE([])
    ... except InputError as error:
    ...     print(error)
    There are no values to estimate a density from.
    """
