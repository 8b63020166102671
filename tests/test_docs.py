"""The manual's examples run, and its links lead somewhere."""

import re

import pytest

import mxcore
from tests.helpers import ROOT
from tests.tutorial import follow_tutorial

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
EXAMPLE = re.compile(r"(?<!<!-- not run -->\n)^```python\n(.*?)^```", re.MULTILINE | re.DOTALL)


def text(page):
    return page.read_text(encoding="utf-8")


@pytest.mark.parametrize("page", [page for page in PAGES if EXAMPLE.search(text(page))], ids=lambda p: p.name)
def test_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    namespace = {}
    for example in EXAMPLE.findall(text(page)):
        exec(compile(example, page.name, "exec"), namespace)


def test_the_tutorial_prints_what_it_shows_and_its_story_holds(tmp_path):
    def words(output):
        """Without the digits, which move with Qiskit's version."""
        return " ".join(re.sub(r"(?<![A-Z])\d[\d.,]*|[⁻⁰¹²³⁴-⁹]", "", output).split())

    steps = follow_tutorial(tmp_path)
    for shown, printed in steps:
        assert [line for line in shown.splitlines() if words(line) not in words(printed)] == []
    rows, checkerboard, billed, designed = (float(re.search(r"Ratio +([\d.]+)×", out)[1]) for _, out in steps)
    assert rows > checkerboard == billed
    assert designed <= 1.1
    assert "This design fits" in steps[2][1]
    assert steps[3][0].strip() in (tmp_path / "report.html").read_text(encoding="utf-8")
    assert (tmp_path / "wiring.csv").read_text(encoding="utf-8").count("\ndrive,") == 12


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, section in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text(page)):
        file = page.parent / target if target else page
        assert file.exists(), target
        if section:
            headings = re.findall(r"^#+ (.*)", text(file), re.MULTILINE)
            assert section in [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in headings]


def test_every_page_is_in_the_readme():
    assert [page.name for page in PAGES[1:] if page.relative_to(ROOT).as_posix() not in text(PAGES[0])] == []


@pytest.mark.parametrize("name", mxcore.__all__)
def test_every_public_name_is_documented(name):
    assert getattr(mxcore, name).__doc__
    assert f"`{name}" in text(ROOT / "docs" / "reference" / "api.md")
