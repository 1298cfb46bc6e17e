"""Sets the project up in ``.venv`` on first use, then runs it. Needs only Python and pip.

python run.py [FILE] [--port N]           the dashboard, on loopback: see fkde serve --help
python run.py test [options of pytest]    the tests
python run.py lint                        ruff, mypy, and Deno for the scripts
python run.py bench NAME [options]        the script benchmarks/NAME.py
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def module(*arguments: str, cwd: Path = ROOT) -> None:
    if status := subprocess.call([str(PYTHON), "-m", *arguments], cwd=cwd):
        sys.exit(status)


def install(extra: str = "") -> None:
    """Once for each version of ``pyproject.toml``."""
    version = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest()[:12]
    stamp = VENV / f"installed-{extra}-{version}"
    if not stamp.exists():
        print("Installing into .venv; this takes a minute, once.", flush=True)
        if not PYTHON.exists():
            venv.create(VENV, with_pip=True)
        target = f".[{extra}]" if extra else "."
        module("pip", "install", "--quiet", "--editable", target)
        stamp.touch()


def main(arguments: list[str]) -> None:
    command, rest = arguments[:1], arguments[1:]
    if command in (["-h"], ["--help"]):
        print(__doc__)
    elif command == ["test"]:
        install("test")
        module("pytest", "-n", "2", "--dist", "loadgroup", *rest)
    elif command == ["lint"]:
        install("lint")
        module("ruff", "check", ".")
        module("ruff", "format", "--check", ".")
        module("mypy")
        module("deno", "lint", "--quiet", "assets/scripts")
    elif command == ["bench"] and rest:
        install("bench")
        module(f"benchmarks.{rest[0]}", *rest[1:])
    else:
        install()
        module("fkde_core", "serve", "--show", *arguments, cwd=Path.cwd())


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036 (this file is what an older Python meets first)
        sys.exit("This project needs Python 3.11 or later.")
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
