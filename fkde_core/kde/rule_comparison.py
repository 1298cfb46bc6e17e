"""What every bandwidth rule would choose for an estimate's data, beside the score of one."""

from ..bandwidth import RULES, choose, scores
from ..bandwidth.validation import Scores
from .smoothing import Smoothing


def compare_rules(kde: Smoothing, score: str) -> tuple[Scores, dict[str, float]]:
    data, bounds = kde.axis.line
    given = data, kde.kernel, bounds, kde.step
    skipped = {"auto"} if kde.kernel.smoothness else {"auto", "normal-d2"}  # a corner has no K''
    choices = {rule: choose(rule, *given).bw for rule in RULES if rule not in skipped}
    return scores(score, *given), choices
