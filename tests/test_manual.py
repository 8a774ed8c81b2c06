"""The manual stays true: its worked examples print what it quotes, and its links lead somewhere."""

import re
import shlex
from collections import Counter
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest

ROOT = Path(__file__).parents[1]
MODEL_PAGES = sorted((ROOT / "docs/models").glob("*.md"))
ALL_PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
EXAMPLE = re.compile(r"^```console\n(.*?)^```$", re.MULTILINE | re.DOTALL)
PICTURE = re.compile(r"!\[([^]]*)]\(([^)]+)\)")
LARGEST_PICTURE_BYTES = 60_000


def each(pages):
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.relative_to(ROOT).as_posix())


def text_of(page):
    return page.read_text(encoding="utf-8")


def prose_of(page):
    """Without code blocks, in which a comment looks like a heading."""
    return re.sub(r"^```.*?^```$", "", text_of(page), flags=re.MULTILINE | re.DOTALL)


def anchors_of(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.+)$", re.sub(r"]\([^)]*\)", "]", prose_of(page)), re.MULTILINE)
    counts = Counter(re.sub(r"[^\w -]", "", heading.strip().lower()).replace(" ", "-") for heading in headings)
    return {f"{name}-{repeat}" if repeat else name for name, count in counts.items() for repeat in range(count)}


def words(text):
    """With a space at each end, so that 0.11 is not found in 0.113."""
    return f" {' '.join(text.split())} "


@each(MODEL_PAGES)
def test_a_model_page_opens_with_a_question_a_picture_and_an_example(page):
    text = text_of(page)
    title, question, _ = text.split("\n\n", 2)
    assert title.startswith("# ") and question.endswith("?")
    (picture,), (example,) = PICTURE.finditer(text), EXAMPLE.finditer(text)
    assert picture.start() < example.start()
    assert picture[1], "the picture needs alt text"
    assert picture[2] == f"pictures/{page.stem}.png"
    assert (page.parent / picture[2]).stat().st_size < LARGEST_PICTURE_BYTES


@each(MODEL_PAGES)
def test_the_worked_example_prints_what_the_page_quotes(page, mooring, tmp_path, monkeypatch):
    """A quoted line may be a part of a printed one, and the lines come in their printed order."""
    monkeypatch.chdir(tmp_path)
    (example,) = EXAMPLE.findall(text_of(page))
    lines, unread = example.splitlines(), ""
    assert lines[0].startswith("$ mooring ") and not lines[-1].startswith("$")
    for line in lines:
        if line.startswith("$ mooring "):
            code, printed, errors = mooring(*shlex.split(line)[2:])
            assert not code, errors
            unread = words(printed)
        else:
            assert words(line) in unread, f"Not printed: {line}\n\n{printed}"
            unread = " " + unread.partition(words(line))[2]


@each(ALL_PAGES)
def test_every_relative_link_and_anchor_resolves(page):
    broken = []
    for link in re.findall(r"]\(([^)\s]+)[^)]*\)", re.sub(r"`[^`\n]*`", "", prose_of(page))):
        if not (parts := urlsplit(link)).scheme:
            target = page.parent / unquote(parts.path) if parts.path else page
            if not target.exists() or (parts.fragment and unquote(parts.fragment) not in anchors_of(target)):
                broken.append(link)
    assert not broken
