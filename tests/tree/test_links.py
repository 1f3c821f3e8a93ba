"""The project's pages, as their authors wrote them, lead only to what exists."""

import re

from harness import ROOT

PAGES = sorted([ROOT / "README.md", ROOT / "tests/README.md", *ROOT.glob("compat/*.md"),
                *ROOT.glob("docs/*.md"), *ROOT.glob("labs/**/*.md")])
FOLDERS = "boot|compat|drivers|kernel|lib|mm|tests|tools|user"
# A page tells its reader to write these.
READERS_OWN = {"user/NAME.c", "mm/policy/mine.c", "mm/policy/sampled_lru.c"}


def prose(page):
    return re.sub(r"(?ms)^```.*?^```|^ {4}[^\n]*", "", page.read_text())


def anchors(page):
    """As GitHub makes them."""
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")
            for heading in re.findall(r"(?m)^#+ (.*)", prose(page))}


def dead_links(page):
    links = re.findall(r"\]\((?!https?:)([^#)\s]*)#?([^)\s]*)\)", prose(page))
    targets = [(page.parent / file if file else page, anchor) for file, anchor in links]
    return [f"{target.name}#{anchor}" for target, anchor in targets
            if not target.exists() or (anchor and anchor not in anchors(target))]


def test_no_link_is_dead():
    found = {str(page.relative_to(ROOT)): dead_links(page) for page in PAGES}
    assert len(found) > 40
    assert {page: links for page, links in found.items() if links} == {}


def test_a_dead_file_and_a_dead_heading_would_be_seen(tmp_path):
    (tmp_path / "other.md").write_text("# A heading, here\n")
    (tmp_path / "page.md").write_text(
        "[a](other.md#a-heading-here) [b](other.md#a-heading) [c](gone.md) [d](#nowhere)\n")
    assert dead_links(tmp_path / "page.md") == [
        "other.md#a-heading", "gone.md#", "page.md#nowhere"]


def test_each_source_file_that_a_page_names_exists():
    named = {(str(page.relative_to(ROOT)), name) for page in PAGES
             for name in re.findall(rf"`((?:{FOLDERS})/[\w/.-]+\.(?:[chS]|py|ts))`", prose(page))}
    assert len(named) > 100
    assert [(page, name) for page, name in sorted(named)
            if not (ROOT / name).exists() and name not in READERS_OWN] == []
