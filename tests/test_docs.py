import re

from tests.support import ROOT, checker

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def first_block(page, language):
    return re.search(rf"```{language}\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)[1]


def test_the_readme_shows_what_the_hunt_prints():
    shown = first_block("README.md", "text")
    assert shown in checker("hunt", shown.split()[1], cwd=ROOT).stdout


def test_the_example_claim_is_refuted_by_four_clauses(project):
    (project / "folklore.py").write_text(first_block("docs/claims.md", "python"))
    done = checker("hunt", "folklore.py", "--budget", "quick")
    assert done.returncode == 0
    assert "2 variables, 4 clauses" in done.stdout


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\(([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name}: {target}"
