"""The manual: its Python examples run, and its links lead somewhere."""

import re
from pathlib import Path

import pytest

from gfjsp_fast import _solve

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]

pytestmark = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text(encoding="utf-8"))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_links_lead_to_files_and_headings(page):
    links = re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8"))
    for path, anchor in links:
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_python_examples_run_in_turn(page, tmp_path, monkeypatch):
    monkeypatch.setattr(_solve, "DEFAULT_TIME_LIMIT", 0.2)
    monkeypatch.chdir(tmp_path)
    for folder in "instances", "studies", "tests":
        (tmp_path / folder).symlink_to(ROOT / folder)
    names = {"__name__": "__main__"}
    for code in re.findall(r"(?s)```python\n(.*?)```", page.read_text(encoding="utf-8")):
        if "gfjsp_fast.learn" in code:
            pytest.importorskip("gymnasium", reason="needs the learn extra")
        exec(compile(code, page.name, "exec"), names)
