"""The docs stay true: their examples run, their links lead somewhere, their traces hold."""

import re
import sys

import pytest

from support.tools import ROOT, run, shell_environment, slow

README = ROOT / "README.md"
PAGES = [README, *sorted((ROOT / "docs").rglob("*.md"))]


def test_every_requirement_is_traced_to_tests_that_exist():
    python = "".join(path.read_text() for path in (ROOT / "tests").rglob("test_*.py"))
    c = "".join(path.read_text() for path in (ROOT / "c_core/tests").glob("test_*.c"))
    called = set(re.findall(r"^static void (\w+)", c, re.M)) & set(
        re.findall(r"^ +(\w+)\(", c, re.M)
    )
    known = called | set(re.findall(r"^def (test_\w+)", python, re.M))
    rows = re.findall(
        r"^\| R(\d+) \|.*\|(.*)\|$", (ROOT / "docs/testing/evidence.md").read_text(), re.M
    )
    assert [int(number) for number, _ in rows] == list(range(1, len(rows) + 1)) != []
    for number, tests in rows:
        assert set() < set(re.findall(r"`(\w+)`", tests)) <= known, f"R{number}"


def test_every_link_leads_somewhere():
    for page in PAGES:
        for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            path = page.parent / target if target else page
            assert path.exists(), (page.name, target)
            if anchor:
                headings = re.findall(r"^#+ (.*)", path.read_text().lower(), re.M)
                anchors = [re.sub(r"[^\w -]", "", text).replace(" ", "-") for text in headings]
                assert anchor in anchors, page.name


@pytest.mark.parametrize(
    "page",
    [p if p == README else slow(p) for p in PAGES if re.search("```(sh|python)", p.read_text())],
    ids=lambda p: p.name,
)
def test_the_examples_run(page, tmp_path):
    """Blocks that are fenced as sh or python, in order. Indented ones are not run."""
    text, printed = page.read_text(), ""
    if "c_core/src/*.c" in text:
        for folder in ("c_core", "firmware_sim"):
            (tmp_path / folder).symlink_to(ROOT / folder)
    for name, content in re.findall(r"^```\w+ file=(\S+)\n(.*?)^```", text, re.M | re.S):
        (tmp_path / name).write_text(content)
    for language, line in (("sh", ["sh", "-ec"]), ("python", [sys.executable, "-c"])):
        script = "".join(re.findall(rf"^```{language}\n(.*?)^```", text, re.M | re.S))
        printed += run(*line, script, cwd=tmp_path, env=shell_environment())
    assert printed
    for shown in re.findall(r"^```text\n(.*?)^```", text, re.M | re.S):
        assert [line for line in shown.splitlines() if line != "..." and line not in printed] == []


def test_the_page_of_papers_is_what_its_command_makes():
    assert (
        run(sys.executable, ROOT / "tools/papers_page.py")
        == (ROOT / "docs/ground/papers.md").read_text()
    )
