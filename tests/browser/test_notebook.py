"""`explore` from a script and in a real JupyterLab, and the tutorial."""

import os
import signal
import subprocess
import sys
from contextlib import closing

import nbformat
import numpy as np
import pandas as pd
import psutil
import pytest
from driver import PATIENCE, ROOT, Dashboard, serving, until
from nbclient import NotebookClient

from fkde_core import InputError, explore

FRAME = pd.DataFrame({"id": range(300), "<b>kg</b>": np.random.default_rng(0).normal(size=300)})


def test_it_opens_on_loopback_and_a_second_call_leaves_nothing_of_the_first(visit):
    before = psutil.Process().children()
    first = explore(FRAME, show=False)
    with explore(
        FRAME.assign(took=pd.to_timedelta(FRAME["id"] % 77, "min")), "took", show=False
    ) as second:
        (server,) = set(psutil.Process().children()) - set(before)
        listening = [c.laddr.ip for c in server.net_connections() if c.status == "LISTEN"]
        assert listening == ["127.0.0.1"] and not first._folder.exists()
        app = visit(at=second.url, ready="n = 300")
        app.says("range 00:00:00 to 01:16:00")
        app.choose("Column", "<b>kg</b>")
        app.says("One mode")
        app.never_says("How it was read")
        app.page.close()
    assert psutil.Process().children() == before and not second._folder.exists()
    assert "stopped" in repr(second)


@pytest.mark.parametrize("data", [5, {"a": ["x"]}, [], None])
def test_what_cannot_be_explored_is_said(data):
    with pytest.raises(InputError):
        explore(data, show=False)


@pytest.mark.skipif(os.name != "posix", reason="It sends signals.")
@pytest.mark.parametrize("ending", ["SIGINT", "SIGKILL"])
def test_a_script_waits_for_its_dashboard_which_ends_with_it(tmp_path, ending):
    environment = os.environ | {"BROWSER": "true", "TMPDIR": str(tmp_path)}
    heed = (
        "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"  # as in a shell
    )
    command = [sys.executable, "-c", f"{heed}; from fkde_core import explore; explore([1, 2, 4])"]
    with subprocess.Popen(command, cwd=ROOT, env=environment, stderr=subprocess.PIPE) as script:
        assert b"http://localhost:" in script.stderr.readline()
        assert b"Ctrl+C stops" in script.stderr.readline()
        (server,) = psutil.Process(script.pid).children()
        until(lambda: psutil.Process(script.pid).status() == psutil.STATUS_SLEEPING)
        script.send_signal(getattr(signal, ending))
        try:
            script.wait(30)
        finally:
            script.kill()
    until(lambda: not server.is_running() or server.status() == psutil.STATUS_ZOMBIE, 30)
    assert not list(tmp_path.glob("fkde-*/*"))


def test_in_jupyterlab_with_a_drag(chromium, tmp_path):
    cells = [
        "from fkde_core import *\nframe = example_table('faithful').to_frame()\n"
        "find_modes(frame['eruptions'])",
        "find_modes(frame['waiting'].rename('$$a$$')).view()",
        "explore(frame, 'eruptions')",
    ]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python", "language": "python"}}
    book = nbformat.v4.new_notebook(
        cells=list(map(nbformat.v4.new_code_cell, cells)), metadata=kernel
    )
    nbformat.write(book, tmp_path / "a.ipynb")
    command = (
        *(
            "jupyterlab",
            "--no-browser",
            "--allow-root",
            "--ip=127.0.0.1",
            "--expose-app-in-browser",
        ),
        *("--IdentityProvider.token=secret", "--LabApp.extension_manager=readonly"),
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.news_url=None",
    )
    own = {
        name: str(tmp_path / "jupyter")
        for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR")
    }
    options = {"cwd": tmp_path, "env": os.environ | own | {"PYTHONPATH": str(ROOT)}}
    with (
        serving(tmp_path / "log", command, **options) as (address, _),
        closing(chromium.new_page()) as page,
    ):
        page.set_viewport_size({"width": 1600, "height": 1800})
        lab = Dashboard(page, address.replace("/app", "/lab/tree/a.ipynb?token=secret"))
        lab.says("| Idle")
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells').then(() => null)")
        lab.says("2 modes: 1.85")
        page.locator(".jp-OutputArea .bk-Canvas").first.wait_for(timeout=PATIENCE * 500)
        inner = page.frame_locator("iframe[title='KDE explorer']")
        inner.get_by_text("computed in").wait_for(timeout=PATIENCE * 1000)
        slider = inner.get_by_role("slider", name="Bandwidth", exact=True)
        slider.scroll_into_view_if_needed()
        (frame,) = (each for each in page.frames if "/app" in each.url)
        peak = (
            "Math.max(...[...Bokeh.documents[0].all_models]"
            ".findLast((m) => m.name == 'density.curve').data_source.data.y)"
        )
        before, box = frame.evaluate(peak), slider.bounding_box()
        page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        page.mouse.down()
        page.mouse.move(box["x"] + 0.9 * box["width"], box["y"] + box["height"] / 2, steps=4)
        until(lambda: frame.evaluate(peak) < 0.8 * before, 30)
        page.mouse.up()
        inner.get_by_text("(manual)").wait_for()


def test_the_tutorial_runs_to_its_figure(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    book = nbformat.read(ROOT / "docs" / "tutorial.ipynb", as_version=4)
    NotebookClient(book, timeout=PATIENCE, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in book.cells for output in cell.get("outputs", [])]
    assert "“species” accounts for these two" in str(outputs)
    assert (tmp_path / "flippers.pdf").read_bytes().startswith(b"%PDF")
