"""The one error that the library raises on purpose."""


class InputError(ValueError):
    """Input that can't be used. The message is a sentence fit to show to a user."""
