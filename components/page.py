"""Puts the sidebar and the tabs together, anew for each browser tab."""

from typing import Any

import panel as pn
import panel_material_ui as pmui
from panel.util import edit_readonly

from fkde_core.drawing import palette

from . import link
from .charts.window import Window
from .file_card import FileCard
from .peak_search import PeakSearch
from .sidebar.bandwidth import BandwidthSection
from .sidebar.data import DataSection
from .sidebar.export import ExportSection
from .sidebar.kernel import KernelSection
from .sidebar.rows import RowsSection
from .sidebar.shape import ShapeSection
from .state import State
from .tabs.columns import Columns
from .tabs.experiments import Experiments
from .tabs.explore import Explore
from .tabs.learn import Learn
from .tabs.modes import Modes
from .tabs.tab import Shared, Tab
from .widgets.controls import box, switch
from .widgets.native import Browser, Text

TABS: dict[str, type[Tab]] = {tab.key: tab for tab in (Columns, Explore, Modes, Learn, Experiments)}
THEME = {
    "palette": {"primary": {"main": palette.DENSITY}},
    "typography": {"fontFamily": "system-ui, sans-serif", "button": {"textTransform": "none"}},
    "components": {
        "MuiToolbar": {"defaultProps": {"variant": "dense"}},
        "MuiAppBar": {"defaultProps": {"elevation": 0}},
    },
}
STYLE = {
    "& .title": {"fontSize": "1.15rem", "whiteSpace": "nowrap"},
    "@media (max-width: 600px)": {
        "& .title": {"display": "none"},
        "& .MuiToolbar-root": {"padding": "0 2px 0 12px"},
    },
    "&.mui-dark": {"--scheme": "dark"},  # for the browser's own sliders and menus
    "& .main-content": {"padding": 0},
}


def build_page() -> pmui.Page:
    pn.extension("mathjax", respect_explicit_sizing=True)
    state, browser = State(), Browser()
    shared, notices = Shared(state, Window(state), PeakSearch(state)), _notices(state)
    request = link.open_link(state, link.parameters())
    link.keep_in_address_bar(state, browser)
    kinds = DataSection, ShapeSection, RowsSection, BandwidthSection, KernelSection
    sections = *(kind(state) for kind in kinds), ExportSection(state, shared.window)
    state.ask("start", request)
    tab_bar, tabs = _tabs(shared)
    page = pmui.Page(
        title="KDE explorer",
        site_url="#",  # the title is a link, and leaving would lose an upload
        header=[tab_bar],
        sidebar=[box("controls", *sections)],
        main=[box("content", *notices, FileCard(state), tabs, browser)],
        sidebar_width=300,
        sidebar_resizable=False,
        busy_indicator=None,
        theme_config=THEME,
        sx=STYLE,
    )
    # The page follows a flag that every event of every user flips, and each flip makes Panel walk
    # all its models: 70 ms for each open page. A plain value cuts the tie.
    with edit_readonly(page):
        page.busy = False
    _follow_browser(page, state, browser)
    _fold_sidebar(page, state, browser)
    return page


def _follow_browser(page: pmui.Page, state: State, browser: Browser) -> None:
    def toggled(event: Any) -> None:
        if event.new != browser.dark:
            browser.chosen = "dark" if event.new else "light"

    browser.param.watch(lambda _: page.param.update(sidebar_open=False), "narrow")
    browser.param.watch(lambda event: state.param.update(narrow=event.new), "narrow")
    browser.param.watch(lambda event: state.param.update(touch=event.new), "touch")
    browser.param.watch(lambda event: page.param.update(dark_theme=event.new), "dark")
    page.param.watch(toggled, "dark_theme")


def _notices(state: State) -> tuple[Text, Text]:
    """What is being worked on, and what was wrong with the link that opened the page."""
    busy, problem = Text(kind="busy"), Text(kind="problem")
    state.param.watch(lambda event: busy.say(event.new), "busy")
    state.param.watch(
        lambda e: problem.say(e.new.get("link", ""), e.new.get("start", "")), "problems"
    )
    return busy, problem


def _fold_sidebar(page: pmui.Page, state: State, browser: Browser) -> None:
    """Its controls do nothing in a lesson or an experiment, so it makes way for them."""
    folded = False

    def follow(*_: Any) -> None:
        nonlocal folded
        if not TABS[state.tab].uses_sidebar and page.sidebar_open:
            page.sidebar_open, folded = False, True
        elif TABS[state.tab].uses_sidebar and folded and not browser.narrow:
            page.sidebar_open, folded = True, False

    state.param.watch(follow, "tab")
    follow()


def _tabs(shared: Shared) -> tuple[Any, pn.Column]:
    state = shared.state
    built: dict[str, pn.Column] = {}
    body = box("tabs")

    def reveal(*_: Any) -> None:
        if state.tab not in built:
            built[state.tab] = box("tabs", TABS[state.tab](shared))
            body.append(built[state.tab])
        for name, tab in built.items():
            tab.visible = name == state.tab

    state.param.watch(reveal, "tab")
    reveal()
    return switch(state.param.tab, {name.title(): name for name in TABS}, "tab-bar"), body
