"""A vector of 16 doubles for use inside compiled loops.

Our loops are a few dozen values long, where automatic vectorisation spends its time in scalar
remainders. This type is an LLVM vector, which LLVM maps to the registers that the CPU has.
It supports ``+``, ``-`` and ``*``, with itself and with numbers.
"""

import math
import operator
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from .jit import inline

LANES = 16
Lanes: TypeAlias = Any
PER_FACTORIAL = np.array([1 / math.factorial(k) for k in range(64)])  # past any kernel's degree

_intrinsic: Any = intrinsic  # its callers leave out the first argument, which mypy would miss
_DOUBLES = ir.VectorType(ir.DoubleType(), LANES)
_INTEGERS = ir.VectorType(ir.IntType(64), LANES)
_INT32 = ir.IntType(32)


class _LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Lanes")


_lanes = _LanesType()


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _DOUBLES)


def _repeat(builder: Any, value: Any, vector: Any = _DOUBLES) -> Any:
    first = builder.insert_element(vector(None), value, _INT32(0))
    return builder.shuffle_vector(first, first, ir.VectorType(_INT32, LANES)(None))


def _widen(context: Any, builder: Any, value: Any, kind: Any) -> Any:
    if kind == _lanes:
        return value
    return _repeat(builder, context.cast(builder, value, kind, types.float64))


def _address(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, args[0]).data
    return builder.bitcast(builder.gep(data, [args[1]]), _DOUBLES.as_pointer())


def _call(builder: Any, name: str, result: Any, args: list[Any], **options: Any) -> Any:
    kind = ir.FunctionType(result, [arg.type for arg in args])
    function = builder.module.globals.get(name) or ir.Function(builder.module, kind, name)
    return builder.call(function, args, **options)


def _define(operation: Any, instruction: str) -> None:
    @type_callable(operation)
    def typer(context: Any) -> Any:
        return lambda a, b: _lanes if _lanes in (a, b) else None

    @lower_builtin(operation, _LanesType, _LanesType)
    @lower_builtin(operation, _LanesType, types.Number)
    @lower_builtin(operation, types.Number, _LanesType)
    def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        a, b = (_widen(context, builder, *pair) for pair in zip(args, signature.args, strict=True))
        return getattr(builder, instruction)(a, b, flags=["contract"])


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")


@_intrinsic
def splat(typing: Any, value: Any) -> Any:
    """The number in every lane."""
    return _lanes(value), lambda context, builder, _, args: _widen(context, builder, args[0], value)


@_intrinsic
def load(typing: Any, array: Any, start: Any) -> Any:
    """``array.flat[start:start + LANES]``, unchecked."""

    def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(_address(context, builder, signature, args), align=8)

    return _lanes(array, types.intp), build


@_intrinsic
def store(typing: Any, array: Any, start: Any, value: Any) -> Any:
    """``array.flat[start:start + LANES] = value``, unchecked."""

    def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        builder.store(args[2], _address(context, builder, signature, args), align=8)

    return types.void(array, types.intp, _lanes), build


@_intrinsic
def first(typing: Any, value: Any, count: Any) -> Any:
    """The first ``count`` lanes, and zero in the rest."""

    def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        limit = _repeat(builder, args[1], _INTEGERS)
        keep = builder.icmp_signed("<", _INTEGERS(list(range(LANES))), limit)
        return builder.select(keep, args[0], _DOUBLES(None))

    return _lanes(_lanes, types.int64), build


@_intrinsic
def total(typing: Any, value: Any) -> Any:
    """The sum of the lanes."""

    def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        name, double = f"llvm.vector.reduce.fadd.v{LANES}f64", ir.DoubleType()
        return _call(builder, name, double, [double(-0.0), args[0]], fastmath=["reassoc"])

    return types.float64(_lanes), build


@_intrinsic
def lesser(typing: Any, value: Any, limit: Any) -> Any:
    """The lesser of each lane and ``limit``; ``limit`` for NaN."""

    def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        cap = _widen(context, builder, args[1], limit)
        return builder.select(builder.fcmp_ordered("<", args[0], cap), args[0], cap)

    return _lanes(_lanes, limit), build


@_intrinsic
def powers(typing: Any, value: Any) -> Any:
    """The number to the powers 0, 1, …, 15."""

    def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        def order(*lanes: int) -> Any:
            return ir.VectorType(_INT32, len(lanes))(list(lanes))

        pair, factor = ir.VectorType(ir.DoubleType(), 2)([1.0, 1.0]), args[0]
        known = builder.insert_element(pair, factor, _INT32(1))
        for size in (2, 4, 8):  # each round doubles the number of powers known
            factor = builder.fmul(factor, factor)
            single = builder.insert_element(known, factor, _INT32(0))
            higher = builder.fmul(known, builder.shuffle_vector(single, single, order(*[0] * size)))
            known = builder.shuffle_vector(known, higher, order(*range(2 * size)))
        return known

    return _lanes(types.float64), build


@_intrinsic
def _as_exponent(typing: Any, value: Any) -> Any:
    """Move the low bits of each lane into the exponent field."""

    def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        bits = builder.shl(builder.bitcast(args[0], _INTEGERS), _INTEGERS([52] * LANES))
        return builder.bitcast(bits, _DOUBLES)

    return _lanes(_lanes), build


# At this distance the exponent field of `decay` is 0, so that its result is exactly 0.
FAR = 709.0
# Adding this rounds to a whole number and leaves it, with the exponent bias, in the low bits.
_ROUNDER = 1.5 * 2.0**52 + 1023
_LOG2_E = 1 / math.log(2)
_LN2_HIGH, _LN2_LOW = 0.6931471803691238, 1.9082149292705877e-10
# Taylor terms of e^(−s), highest first. The first one left out is 2e-16 for |s| ≤ 1.
_TERMS = tuple((-1) ** k / math.factorial(k) for k in range(17, -1, -1))


@inline
def growth_and_decay(s: Lanes, skipped: int) -> tuple[Lanes, Lanes]:
    """e^s and e^(−s) for |s| ≤ 1, from one series."""
    square = s * s
    odd, even = splat(_TERMS[skipped]), splat(_TERMS[skipped + 1])
    for k in range(skipped + 2, len(_TERMS), 2):
        odd = odd * square + _TERMS[k]
        even = even * square + _TERMS[k + 1]
    return even - odd * s, even + odd * s


@inline
def decay(u: Lanes) -> Lanes:
    """e^(−u) to rounding, for 0 ≤ u ≤ FAR."""
    rounded = _ROUNDER - u * _LOG2_E
    halvings = rounded - _ROUNDER
    r = (u + halvings * _LN2_HIGH) + halvings * _LN2_LOW
    return growth_and_decay(r, 4)[1] * _as_exponent(rounded)  # |r| ≤ ln(2) / 2 needs fewer terms
