"""A mixture of normals in words. They say that its number of groups was assumed."""

from collections.abc import Sequence

from ..decisions.goodness import Goodness
from ..modes.found import Component, Cutoff
from .dip import p_text
from .phrases import counted, listed, percent, percents
from .style import Style


def sentence(
    components: Sequence[Component],
    cutoffs: Sequence[Cutoff],
    goodness: Goodness,
    fits: bool,
    style: Style,
    spiked: bool,
) -> str:
    shares = percents([component.share for component in components])
    each = [
        f"{style.place(c.location, c.sd)} (SD {style.width(c.sd)}, {share})"
        for c, share in zip(components, shares, strict=True)
    ]
    groups = counted(len(components), "normal group")
    parts = [f"Assuming {groups}{', spikes aside' if spiked else ''}: {listed(each)}."]
    if cutoffs:
        parts.append(
            f"The likelier group changes at {listed([style.cutoff(cut) for cut in cutoffs])}."
        )
    if goodness.p is None:
        parts.append("There are too few distinct values to test the fit.")
    elif fits:
        parts.append(
            f"The fit is acceptable ({p_text(goodness.p)}), which does not prove that number."
        )
    else:
        off = percent(goodness.distance)
        parts.append(
            f"The data reject this fit ({p_text(goodness.p)}): it misplaces up to {off} of them."
        )
    return " ".join(parts)


def table(
    components: Sequence[Component], cutoffs: Sequence[Cutoff], style: Style, level: float
) -> list[list[str]]:
    """With a row of headings."""
    shares = percents([component.share for component in components])
    return [
        ["", "Location", f"{100 * level:.6g}% interval", "Share", "SD"],
        *(
            [f"Normal {i}", style.place(c.location, c.sd), "", share, style.width(c.sd)]
            for i, (c, share) in enumerate(zip(components, shares, strict=True), 1)
        ),
        *(["Cut-off", style.cutoff(cut), style.cutoff_interval(cut), "", ""] for cut in cutoffs),
    ]
