"""Fixtures that all tests share."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")

# Output is compared as plain UTF-8, but typer colours it on CI, and Windows has a code page.
os.environ.update(_TYPER_FORCE_DISABLE_TERMINAL="1", PYTHONIOENCODING="utf-8")


@pytest.fixture(scope="session", autouse=True)
def _heed_ctrl_c():
    """A shell starts background jobs with SIGINT ignored, which child processes would inherit."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def public_data():
    """The folder of public benchmark files, which are not part of the repository."""
    folder = os.environ.get("GFJSP_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("set GFJSP_DATA to the folder of public benchmark files")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def instances():
    """The folder of the project's own shops."""
    return Path(__file__).parent.parent / "instances"


@pytest.fixture(scope="session")
def samples():
    """The folder that keeps a sample of each version of each stored format."""
    return Path(__file__).parent / "samples"


@pytest.fixture
def gfjsp(tmp_path):
    """Runs the command in `tmp_path`, as in ``gfjsp("solve", path, status=2).stderr``.

    The test fails if the exit status is not `status` or a traceback is shown.
    """

    def run(*arguments, status=0):
        command = [sys.executable, "-m", "gfjsp_fast", *map(str, arguments)]
        done = subprocess.run(
            command, cwd=tmp_path, capture_output=True, encoding="utf-8", timeout=300, check=False
        )
        assert done.returncode == status, done.stdout + done.stderr
        assert "Traceback" not in done.stderr
        return done

    return run
