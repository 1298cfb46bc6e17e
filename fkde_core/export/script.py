"""A few lines of Python that give the same numbers."""

from ..analysis.result import Result


def call(function: str, *given: object, **options: object) -> str:
    """Leaves out the options that are None. ``repr`` makes any name a valid literal."""
    named = [f"{name}={value!r}" for name, value in options.items() if value is not None]
    return f"{function}({', '.join([*map(repr, given), *named])})"


def script(loading: str, result: Result) -> str:
    """``loading`` is the call that gives the table."""
    selection, kde, bounds = result.dataset.selection, result.kde, result.fit.bounds
    reader = loading.partition("(")[0]
    lines = [
        f"from fkde_core import KDE, Kernel, Sample, find_modes, {reader}",
        "",
        f"table = {loading}",
        f"values = {call('table.numbers', selection.column)}",
        *(f"values[values == {code!r}] = float('nan')" for code in selection.excluded),
    ]
    kept = "[kept]" * bool(selection.where)
    lines += [f"kept = {call('table.where', *selection.where)}"] * bool(kept)
    roles = {"counts": selection.counts, "weights": selection.weights}
    extra = "".join(
        f", {role}={call('table.numbers', name)}{kept}" for role, name in roles.items() if name
    )
    scale = [f"bounds={bounds!r}"] * (bounds != (None, None)) + ["log=True"] * kde.log
    scale += [f"period={kde.axis.period!r}"] * bool(kde.axis.period)
    curve = [f"bw={kde.bw!r}", f"kernel={kde.kernel!r}"]
    lines += [
        f"sample = Sample(values{kept}{extra})",
        f"answer = find_modes({', '.join(['sample', *scale])})",
        "print(answer)",
        f"kde = KDE({', '.join(['sample', *curve, *scale])})  # the curve on the page",
    ]
    return "\n".join(lines) + "\n"
