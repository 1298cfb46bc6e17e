"""axe's rules, on every tab in both themes."""

import pytest
from axe_playwright_python.sync_playwright import Axe

READY = {
    "columns": "Several modes in",
    "explore": "2 modes",
    "modes": "each rule's choice",
    "compare": "overlap",
    "learn": "In the curve",
    "experiments": "K4 in the paper",
}


@pytest.mark.parametrize("tab", READY)
def test_axe_finds_no_serious_fault_and_there_is_a_main_landmark(visit, tab):
    app = visit(f"?example=penguins&group=species&tab={tab}", ready=READY[tab])
    assert app.page.get_by_role("main").count() == 1
    for _ in ("one theme", "the other"):
        found = Axe().run(app.page).response["violations"]
        serious = [fault for fault in found if fault["impact"] in ("serious", "critical")]
        assert [(f["id"], node["html"][:150]) for f in serious for node in f["nodes"]] == []
        app.press("Toggle theme")
    app.page.evaluate("localStorage.clear()")  # the tests share one browser
