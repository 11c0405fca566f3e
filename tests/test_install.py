"""The package as a user gets it: in a new environment, far from the checkout."""

import os
import shutil
import subprocess
import sys

import pytest

from vlsupport import PAPERS
from vlsupport.core.datasets import HOME, NOTEBOOKS
from vlsupport.study.course import course_notebooks

pytestmark = [pytest.mark.slow, pytest.mark.skipif(os.name != "posix", reason="uses POSIX permissions")]

# Root may write anywhere unless it gives that power up.
OBEY_PERMISSIONS = ["setpriv", "--bounding-set=-dac_override"] if os.name == "posix" and os.geteuid() == 0 else []


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    """A folder with spaces and Japanese in its name, and in it an environment that has the built wheel."""
    home = tmp_path_factory.mktemp("install") / "ごみ 収集"
    run(sys.executable, "-m", "build", "--wheel", "--outdir", home, HOME)
    run(sys.executable, "-m", "venv", home / "env")
    run(home / "env/bin/pip", "install", "--constraint", HOME / "requirements.lock", *home.glob("*.whl"))
    yield home
    run("chmod", "-R", "u+w", home)
    shutil.rmtree(home)


def as_user(home, *command):
    environment = {"HOME": str(home), "PATH": os.defpath, "LANG": "C.UTF-8"}
    return run(*OBEY_PERMISSIONS, *command, cwd=home, env=environment)


def test_a_read_only_wheel_with_no_kernel_replicates_all_papers(home):
    shutil.rmtree(home / "env/share/jupyter/kernels")
    run("chmod", "-R", "a-w", home / "env")
    try:
        verdicts = as_user(home, home / "env/bin/vlsupport", "replicate", "-p", "scale", "quick", "--out", "結果 1")
    finally:
        run("chmod", "-R", "u+w", home / "env")
    assert not list((home / "env").rglob("*.nbi")), "the install was written to"
    for paper in PAPERS:
        assert f"\n{paper}: " in verdicts
        assert (home / "結果 1/figures" / paper / "claims.csv").is_file()
        assert (home / "結果 1/notebooks" / NOTEBOOKS[paper]).is_file()


@pytest.mark.skipif(not (HOME / ".git").exists(), reason="not a git checkout")
def test_an_install_from_git_gives_notebooks_that_run(home):
    run(home / "env/bin/pip", "install", "--force-reinstall", "--no-deps", f"git+{HOME.as_uri()}")
    as_user(home, home / "env/bin/vlsupport", "init", "授業 1", "--no-compile")
    copies = {path.relative_to(home / "授業 1") for path in (home / "授業 1").rglob("*.ipynb")}
    assert copies == {path.relative_to(HOME) for path in course_notebooks()}
    own_data = home / "授業 1/notebooks/06_your_own_data.ipynb"
    as_user(home, home / "env/bin/python", "-m", "papermill", own_data, "out.ipynb", "--cwd", own_data.parent)
    assert "\nrefuse: " in as_user(home, home / "env/bin/vlsupport", "replicate", "refuse", "-p", "scale", "quick")
