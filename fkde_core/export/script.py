"""A few lines of Python that give the same numbers."""

from ..analysis.result import Result


def _keywords(**options: object) -> list[str]:
    """Leaves out the options that are None. ``repr`` makes any name a valid literal."""
    return [f"{name}={value!r}" for name, value in options.items() if value is not None]


def call(function: str, *given: object, **options: object) -> str:
    return f"{function}({', '.join([*map(repr, given), *_keywords(**options)])})"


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
    fit = result.fit
    scale = _keywords(
        bounds=None if bounds == (None, None) else bounds,
        log=kde.log or None,
        asinh=kde.asinh,
        period=kde.axis.period,
    )
    asked = _keywords(count=fit.count, series=fit.series or None)
    curve = _keywords(bw=kde.bw, kernel=kde.kernel)
    lines += [
        f"sample = Sample(values{kept}{extra})",
        f"answer = find_modes({', '.join(['sample', *scale, *asked])})",
        "print(answer)",
        f"kde = KDE({', '.join(['sample', *curve, *scale])})  # the curve on the page",
    ]
    return "\n".join(lines) + "\n"
