"""Sets the project up in ``.venv`` on first use, then runs it. Needs only Python and pip.

python run.py [FILE] [--port N]           the dashboard, on loopback: see fkde serve --help
python run.py test [options of pytest]    the tests
python run.py oldest [options of pytest]  the tests, on the lowest versions that are declared
python run.py lint                        ruff, mypy, and Deno for the scripts
python run.py bench NAME [options]        the script benchmarks/NAME.py
python run.py pin                         moves constraints.txt to the newest versions

It installs the versions in constraints.txt, which are those that were tested. $FKDE_VENV names
another folder than ``.venv``, as for a second Python.
"""

import hashlib
import os
import re
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
TESTED = ROOT / "constraints.txt"
PYTEST = "pytest", "-n", "2", "--dist", "loadgroup"


class Environment:
    def __init__(self, name: str) -> None:
        self.folder = ROOT / name
        self.python = self.folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

    def run(self, *arguments: str) -> None:
        if status := subprocess.call([str(self.python), "-m", *arguments], cwd=ROOT):
            sys.exit(status)

    def become(self, *arguments: str) -> None:
        """So that a signal to this process reaches the program. Windows has no such thing."""
        command = [str(self.python), *arguments]
        if os.name == "posix":
            os.execv(self.python, command)
        sys.exit(subprocess.call(command))

    def install(self, extra: str = "", versions: list[str] | None = None) -> None:
        """Once for each set of versions. Without ``versions``, they are the tested ones."""
        wanted = (ROOT / "pyproject.toml").read_bytes() + TESTED.read_bytes()
        stamp = self.folder / f"installed-{extra}-{hashlib.sha256(wanted).hexdigest()[:12]}"
        if stamp.exists():
            return
        print(f"Installing into {self.folder.name}; this takes a minute, once.", flush=True)
        if not self.python.exists():
            venv.create(self.folder, with_pip=True)
        install = "pip", "install", "--quiet", "--editable", f".[{extra}]" if extra else "."
        self.run(*install, *(versions or ["--constraint", TESTED.name]))
        self.run("compileall", "-q", "fkde_core", "components")  # pip leaves these out
        stamp.touch()


def lowest_versions() -> list[str]:
    import tomllib

    declared = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    return [re.sub(r">=([^,]+).*", r"==\1", line) for line in declared["dependencies"]]


def main(arguments: list[str]) -> None:
    command, rest = arguments[0] if arguments else "", arguments[1:]
    usual = os.environ.get("FKDE_VENV") or ".venv"
    own = Environment(".venv-oldest" if command == "oldest" else usual)
    if command in ("-h", "--help"):
        print(__doc__)
    elif command in ("test", "oldest"):
        own.install("test", lowest_versions() if command == "oldest" else None)
        os.chdir(ROOT)
        own.become("-m", *PYTEST, *rest)
    elif command == "lint":
        own.install("lint")
        own.run("ruff", "check", ".")
        own.run("ruff", "format", "--check", ".")
        own.run("mypy")
        own.run("deno", "lint", "--quiet", "assets/scripts")
    elif command == "bench" and rest:
        own.install("bench")
        os.chdir(ROOT)
        own.become("-m", f"benchmarks.{rest[0]}", *rest[1:])
    elif command == "pin":
        own.install("pin")
        every_python = "--universal", "--python-version", "3.11"
        bare = "--no-header", "--no-annotate", "--quiet"
        wanted = "pyproject.toml", "--all-extras", "--upgrade", "--output-file", TESTED.name
        own.run("uv", "pip", "compile", *wanted, *every_python, *bare)
    else:
        own.install()
        own.become("-P", "-m", "fkde_core", "serve", "--show", *arguments)  # -P: not from here


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036 (this file is what an older Python meets first)
        sys.exit("This project needs Python 3.11 or later.")
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
