"""A real JupyterLab on the loopback address, open in headless Chromium."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager

from playwright.sync_api import sync_playwright

CHROMIUM = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
# Neither JupyterLab nor the browser may look for news or updates.
OFFLINE_LAB = [
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.news_url=None",
    "--LabApp.extension_manager=readonly",
]
OFFLINE_BROWSER = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@contextmanager
def jupyter_lab(folder, height=1000):
    """Serve `folder`, and give a function that opens one of its notebooks and returns the browser's page."""
    token, runtime = secrets.token_hex(), folder / ".jupyter"
    places = ["JUPYTER_RUNTIME_DIR", "JUPYTER_CONFIG_DIR", "JUPYTERLAB_WORKSPACES_DIR", "JUPYTERLAB_SETTINGS_DIR"]
    environment = os.environ | dict.fromkeys(places, str(runtime)) | {"JUPYTER_TOKEN": token}
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0"]
    server = subprocess.Popen([*command, "--expose-app-in-browser", *OFFLINE_LAB], cwd=folder, env=environment)
    try:
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=CHROMIUM, args=OFFLINE_BROWSER)
            address = wait_for_address(runtime)

            def open_notebook(name):
                page = browser.new_page(viewport={"width": 1300, "height": height})
                page.set_default_timeout(120_000)
                page.goto(f"{address}lab/tree/{name}?token={token}&reset")
                page.wait_for_selector(".jp-Notebook .jp-Cell")
                page.evaluate("jupyterapp.restored.then(() => jupyterapp.shell.currentWidget.sessionContext.ready)")
                return page

            yield open_notebook
    finally:
        server.terminate()
        server.wait(60)


def wait_for_address(runtime):
    for _ in range(1200):
        time.sleep(0.1)
        for file in runtime.glob("jpserver-*.json"):
            if file.read_text().endswith("}"):
                return json.loads(file.read_text())["url"]
    raise TimeoutError("JupyterLab did not start.")
