"""Reads the lessons: Markdown below a TOML heading between two lines of ``+++``."""

import tomllib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..files import ASSETS


@dataclass(frozen=True)
class Lesson:
    title: str
    picture: str
    question: str
    answer: str
    text: str
    preset: dict[str, Any] = field(default_factory=dict)  # where the picture's controls start


def read_lesson(path: Path) -> Lesson:
    try:
        _, heading, text = path.read_text(encoding="utf-8-sig").split("+++", 2)
        return Lesson(text=text.strip(), **tomllib.loads(heading))
    except (ValueError, TypeError) as error:
        raise ValueError(f"The heading of the lesson {path.name} is faulty: {error}") from error


# By the name in a link: the file's, less the number that orders it.
LESSONS = {
    path.stem.lstrip("0123456789-"): read_lesson(path)
    for path in sorted((ASSETS / "lessons").glob("*.md"))
}
