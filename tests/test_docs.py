import doctest
import re
from pathlib import Path

import pytest

import quatviz

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def test_the_examples_run():
    result = doctest.testfile(str(ROOT / "docs/interface.md"), module_relative=False, encoding="utf-8")
    assert result.attempted and not result.failed


def test_every_public_name_is_documented():
    page = (ROOT / "docs/interface.md").read_text("utf-8")
    names = [*quatviz.__all__, *(name for name in dir(quatviz.Quaternion) if not name.startswith("_"))]
    assert [name for name in names if f"`{name}" not in page] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\(([^)#]+)", page.read_text("utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []
