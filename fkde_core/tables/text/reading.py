"""From text to a table: strictly if it is a clean one, and by guessing only where it is not."""

from ..account import Account
from ..sheet import Sheet
from .logs import read_log
from .sections import read_untidy
from .source import Source
from .strict import read_clean


def read_text(source: Source, account: Account) -> Sheet:
    if log := read_log(source, account.attempt()):
        return log
    trial = account.attempt()
    mark = source.separator(source.data, trial)
    clean = trial.attempt()
    if reading := read_clean(source.data, mark, clean):
        return source.table(reading, clean, clean=True)
    return read_untidy(source, mark, account, trial)
