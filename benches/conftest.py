"""Lends the benchmarks the tests' data folders and random shops, and prints what is not a time."""

import runpy
import sys
from pathlib import Path

import pytest

TESTS = Path(__file__).parent.parent / "tests"
sys.path.append(str(TESTS))

_fixtures = runpy.run_path(str(TESTS / "conftest.py"))
public_data, instances = _fixtures["public_data"], _fixtures["instances"]

_figures = {}


@pytest.fixture(autouse=True)
def _keep_figures(request):
    if "benchmark" in request.fixturenames:
        _figures[request.node.name] = request.getfixturevalue("benchmark").extra_info


def pytest_terminal_summary(terminalreporter):
    """pytest-benchmark saves each `extra_info`, but does not show it."""
    terminalreporter.section("other figures")
    for name, figures in _figures.items():
        if figures:
            shown = ", ".join(f"{label} {value}" for label, value in figures.items())
            terminalreporter.line(f"{name}: {shown}")
