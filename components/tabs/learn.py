"""The lessons: text on one side, and a picture to play with on the other."""

import panel as pn

from ..lessons.bumps import Bumps
from ..lessons.kernels import Kernels
from ..lessons.passes import Passes
from ..lessons.picture import Picture
from ..lessons.pitfalls import Pitfalls
from ..lessons.slopes import Slopes
from ..lessons.texts import LESSONS
from ..lessons.tradeoff import Tradeoff
from ..widgets.controls import box, prose, switch
from .tab import Shared, Tab

# By the name that a lesson's heading gives, which teachers' own files rely on.
PICTURES: dict[str, type[Picture]] = {
    "bumps": Bumps, "tradeoff": Tradeoff, "shapes": Kernels,
    "slopes": Slopes, "passes": Passes, "pitfalls": Pitfalls,
}  # fmt: skip
QUESTION = "**Try this.** {}\n\n<details><summary>Show the answer</summary>\n\n{}\n\n</details>"


class Learn(Tab):
    key, uses_sidebar, has_formulas = "learn", False, True

    def __init__(self, shared: Shared) -> None:
        super().__init__(shared)
        titles = {f"{i}. {lesson.title}": key for i, (key, lesson) in enumerate(LESSONS.items(), 1)}
        self.layout[:] = [switch(self.state.param.lesson, titles, "contents")]
        self._built: dict[str, pn.Column] = {}
        self.follow(
            "lesson", "maths", "result"
        )  # the first result means that the loops are compiled

    def refresh(self) -> None:
        key = self.state.lesson
        if self.state.maths != "ready":
            return
        if key not in self._built:
            lesson = LESSONS[key]
            text = prose(f"## {lesson.title}\n\n{lesson.text}")
            question = prose(QUESTION.format(lesson.question, lesson.answer), "question")
            picture = PICTURES[lesson.picture](f"lesson-{key}", lesson.preset)
            self._built[key] = box("tab", box("lesson", box("stack", text, question), picture))
            self.layout.append(self._built[key])
        for name, lesson_box in self._built.items():
            lesson_box.visible = name == key
