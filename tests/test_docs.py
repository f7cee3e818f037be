"""The manual: its examples run, and its links lead somewhere."""

import re
import shlex
import shutil
import sys
from pathlib import Path

import pytest

from gfjsp_fast import _cli, _solve

ROOT = Path(__file__).parent.parent
MANUAL = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
PAGES = [*MANUAL, *sorted(ROOT.glob("instances/**/README.md"))]

#: A fenced block, and the name that the text before it says to save it under.
BLOCK = re.compile(r"(?s)(?:\sas\s`(?P<file>[\w.]+)`:\n\n)?```(?P<kind>\w+)\n(?P<code>.*?)```")
#: Commands that build or install the package under test.
SETUP = ("make ", "pip install ", "python3 -m venv ", "source ")
#: What cuts short the commands that would take minutes.
SHORTCUTS = {"gfjsp train ": " --steps 1", "gfjsp study studies/": " --dry-run"}

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda p: p.relative_to(ROOT).as_posix())


def prose(page):
    return re.sub(r"(?s)```.*?```", "", page.read_text(encoding="utf-8"))


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", prose(page))
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def links(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose(page)):
        yield (page.parent / path if path else page).resolve(), anchor


@each_page
def test_links_lead_to_files_and_headings(page):
    for target, anchor in links(page):
        assert target.exists(), target
        assert not anchor or anchors(target).count(anchor) == 1, f"{target}#{anchor}"


def test_the_readme_links_every_page_and_every_picture_is_shown():
    assert {page.resolve() for page in MANUAL[1:]} <= {target for target, _ in links(MANUAL[0])}
    shown = {target for page in MANUAL for target, _ in links(page)}
    assert {picture.resolve() for picture in ROOT.glob("docs/img/*")} <= shown


@pytest.fixture
def shell(monkeypatch, capsys):
    """Runs a block of commands in this process, where the default time limit can be lowered."""

    def run(code):
        for line in code.replace("\\\n", "").splitlines():
            if line.startswith(SETUP):
                continue
            if line.startswith("gfjsp train "):
                pytest.importorskip("sb3_contrib", reason="the rest needs the learn extra")
            words = shlex.split(line, comments=True)
            assert words[0] == "gfjsp", line
            for start, shortcut in SHORTCUTS.items():
                if line.startswith(start):
                    words += shortcut.split()
            monkeypatch.setattr(sys, "argv", words)
            with pytest.raises(SystemExit) as ended:
                _cli.main()
            assert ended.value.code == 0, f"{line}\n{capsys.readouterr().err}"

    return run


@each_page
def test_examples_run_in_turn(page, shell, tmp_path, monkeypatch):
    monkeypatch.setattr(_solve, "DEFAULT_TIME_LIMIT", 0.2)
    monkeypatch.chdir(tmp_path)
    if page.name != "getting-started.md":  # It promises to work in an empty folder.
        for folder in "instances", "studies", "tests/samples":
            shutil.copytree(ROOT / folder, folder)
    names = {"__name__": "__main__"}
    for file, kind, code in BLOCK.findall(page.read_text(encoding="utf-8")):
        if file:
            Path(file).write_text(code, encoding="utf-8")
        elif kind == "sh":
            shell(code)
        elif kind == "python":
            if "gfjsp_fast.learn" in code:
                pytest.importorskip("gymnasium", reason="the rest needs the learn extra")
            exec(compile(code, page.name, "exec"), names)
