"""What `help` and the tab key show is the public API, and all of it is explained."""

import inspect
import re

import pytest
from oracle import ROOT

import fkde_core

MANUAL = "".join(page.read_text("utf-8") for page in (ROOT / "docs").glob("*.md"))
PUBLIC = {name: getattr(fkde_core, name) for name in fkde_core.__all__}
MEMBERS = {
    f"{name}.{member}": getattr(kind, member)
    for name, kind in PUBLIC.items()
    if inspect.isclass(kind)
    for member in vars(kind)
    if not member.startswith("_") and member not in getattr(kind, "__dataclass_fields__", ())
}
EVERY = PUBLIC | MEMBERS


def test_the_package_shows_only_its_public_names():
    assert {name for name in dir(fkde_core) if not name.startswith("__")} == set(PUBLIC)


@pytest.mark.parametrize("name", EVERY)
def test_each_name_is_explained_and_in_the_manual(name):
    thing, text = EVERY[name], inspect.getdoc(EVERY[name])
    assert text and re.search(rf"[`. ]{name.rpartition('.')[2]}\b", MANUAL)
    if inspect.isclass(thing) or (inspect.isroutine(thing) and callable(thing)):
        assert "Examples\n--------\n>>> from fkde_core import" in text
    for field in getattr(thing, "__dataclass_fields__", ()):
        assert field.startswith("_") or re.search(rf"(?m)^(\w+, )*{field}\b.* : ", text)
    if inspect.isroutine(thing) and callable(thing):
        signature = inspect.signature(thing)
        assert "Returns\n" in text or signature.return_annotation == "None"
        assert "_Buffer" not in str(signature) and len(str(signature)) < 400
        for parameter in signature.parameters.keys() - {"self"}:
            assert re.search(rf"(?m)^\**(\w+, )*{parameter}\b", text), parameter


def test_objects_have_no_other_names_and_return_exported_types():
    table = fkde_core.example_table("faithful")
    answer = fkde_core.find_modes([*table.numbers(0), *[0] * 50])
    kde = fkde_core.KDE(table.numbers(0))
    returned = answer.modes[0], answer.spikes[0], answer.dip, kde.modes()[0], kde.sample, kde.kernel
    for thing in (table, answer, kde, *returned):
        kind = type(thing)
        assert PUBLIC[kind.__name__] is kind
        known = {*vars(kind), *getattr(kind, "__dataclass_fields__", ())}
        assert {name for name in dir(thing) if not name.startswith("_")} <= known
