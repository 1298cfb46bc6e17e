"""``python -m fkde_core`` is the ``fkde`` command."""

from .cli import run

if __name__ == "__main__":
    run()
