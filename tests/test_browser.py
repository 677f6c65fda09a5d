"""Every lesson in JupyterLab, in Chromium. Set PTC_CHROMIUM if that is not on the PATH."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

import nbformat
import pytest
from playwright.sync_api import expect, sync_playwright

from ptc.__main__ import copy_course

from .notebooks import LESSONS, tagged

pytestmark = pytest.mark.browser

SETTINGS = {
    "@jupyterlab/notebook-extension/tracker": {"windowingMode": "none"},  # draw every cell
    "@jupyterlab/apputils-extension/notification": {"fetchNews": "false"},
}
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@contextmanager
def jupyterlab(folder):
    """A private server on loopback, over a copy of the course. Yields an address template."""
    copy_course(folder)
    for plugin, values in SETTINGS.items():
        path = folder / "settings" / f"{plugin}.jupyterlab-settings"
        path.parent.mkdir(parents=True)
        path.write_text(json.dumps(values))
    private = {"JUPYTERLAB_SETTINGS_DIR": "settings", "JUPYTERLAB_WORKSPACES_DIR": "workspaces"}
    private |= {"JUPYTER_RUNTIME_DIR": "runtime", "JUPYTER_CONFIG_DIR": "config"}
    token = secrets.token_hex()
    environment = os.environ | {name: str(folder / part) for name, part in private.items()}
    options = ["--no-browser", "--allow-root", "--ip=127.0.0.1", "--expose-app-in-browser"]
    options += ["--LabApp.extension_manager=readonly", "--LabApp.news_url=None"]
    options += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    command = [sys.executable, "-m", "jupyterlab", "--log-level=WARN", *options]
    with subprocess.Popen(
        command, cwd=folder, env=environment | {"JUPYTER_TOKEN": token}
    ) as server:
        try:
            root = wait_for_address(folder / "runtime")
            yield f"{root}lab/tree/notebooks/{{}}?reset&token={token}"
        finally:
            server.terminate()


def wait_for_address(runtime):
    for _ in range(600):
        time.sleep(0.2)
        with suppress(StopIteration, ValueError):
            return json.loads(next(runtime.glob("jpserver-*.json")).read_text())["url"]
    pytest.fail("JupyterLab did not start")


@contextmanager
def chromium():
    names = [os.environ.get("PTC_CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome"]
    program = next(filter(None, map(shutil.which, names)), None)
    assert program, "install Chromium, or set PTC_CHROMIUM to its path"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=OFFLINE)


def run_all_cells(page, address, n_cells):
    page.goto(address)
    kernel = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"
    page.wait_for_function(f"{kernel}?.status === 'idle'", timeout=120_000)
    page.evaluate("jupyterapp.commands.execute('notebook:clear-all-cell-outputs')")
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    prompts = page.locator(".jp-CodeCell .jp-InputPrompt")
    expect(prompts).to_have_text([f"[{n + 1}]:" for n in range(n_cells)], timeout=300_000)


def pixels(picture):
    return picture.evaluate(
        """async image => {
            await image.decode();
            const canvas = document.createElement('canvas');
            [canvas.width, canvas.height] = [image.naturalWidth, image.naturalHeight];
            canvas.getContext('2d').drawImage(image, 0, 0);
            return canvas.toDataURL();
        }"""
    )


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    with jupyterlab(tmp_path_factory.mktemp("course")) as template:
        yield template


@pytest.fixture
def page():
    with chromium() as browser:
        yield browser.new_page(viewport={"width": 1400, "height": 1000})


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_a_lesson_runs_and_its_explorers_respond(path, address, page):
    notebook = nbformat.read(path, 4)
    run_all_cells(
        page, address.format(path.name), sum(c.cell_type == "code" for c in notebook.cells)
    )

    explorers = page.locator(".ptc-explorer")
    expect(explorers).to_have_count(len(tagged(notebook, "explorer")), timeout=30_000)
    for explorer in explorers.all():
        picture = explorer.locator("img")
        for handle in reversed(explorer.locator(".noUi-handle").all()):
            before = pixels(picture)
            at_start = handle.get_attribute("aria-valuenow") == handle.get_attribute(
                "aria-valuemin"
            )
            source = picture.get_attribute("src")
            handle.press("ArrowRight" if at_start else "ArrowLeft")
            expect(picture).not_to_have_attribute("src", source, timeout=30_000)
            assert pixels(picture) != before
        expect(explorer.locator("pre")).to_have_count(0)

    errors = '[data-mime-type="application/vnd.jupyter.stderr"], .jupyter-widgets-error-widget'
    expect(page.locator(f"{errors}, mjx-merror")).to_have_count(0)
    for prose in page.locator(".jp-MarkdownOutput").all_inner_texts():
        assert "$" not in prose  # mathematics that did not render
    solution = page.locator(".jp-MarkdownOutput details").first
    expect(solution.locator("p").first).to_be_hidden()
    solution.locator("summary").click()
    expect(solution.locator("p").first).to_be_visible()
