"""The process that ``fkde lessons`` starts, as the core imports nothing of the page."""

import sys
from pathlib import Path

from fkde_core import InputError

from .site import write_site

try:
    write_site(Path(sys.argv[1]), lambda line: print(line, file=sys.stderr, flush=True))
except InputError as error:
    sys.exit(f"fkde: {error}")
except OSError as error:
    sys.exit(f"fkde: Can't write {error.filename}: {error.strerror}.")
except KeyboardInterrupt:
    sys.exit(130)
