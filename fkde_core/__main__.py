"""``python -m fkde_core`` is the ``fkde`` command."""

from .cli import main

if __name__ == "__main__":
    main()
