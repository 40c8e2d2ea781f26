#!/usr/bin/env python3
"""Checks a report.html in a real browser, as a reader would use it.

Needs the playwright package, and Chromium or Chrome on PATH. Exits with 1 if a check fails.
"""

import argparse
import math
import shutil
import sys
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Browser, Locator, Page, sync_playwright

BROWSERS = ["chromium", "chromium-browser", "google-chrome", "chrome"]
OFFLINE_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]
LAPTOP = (1280, 800)
PHONE = (360, 740)
A4_TEXT_WIDTH = 673


class CheckError(Exception):
    """The page is not as a reader expects."""


def require(condition: object, problem: str) -> None:
    if not condition:
        raise CheckError(problem)


def resize(page: Page, width: int, height: int) -> None:
    page.set_viewport_size({"width": width, "height": height})


def top(element: Locator) -> float:
    return float(element.evaluate("e => e.getBoundingClientRect().top + scrollY"))


def cells(table: Locator, column: int) -> list[str]:
    return table.locator(f"tbody td:nth-child({column + 1})").all_text_contents()


def number(text: str) -> float | None:
    try:
        value = float(text)
    except ValueError:
        return None
    return value if math.isfinite(value) else None


def check_answer_first(page: Page) -> None:
    """The answer is on the first screen, and names the first row of its table."""
    graphs = page.locator("section.graph").all()
    require(graphs, "the page has no graph")
    first = page.locator(".overview tbody tr" if len(graphs) > 1 else ".choice").first
    require(first.is_visible() and top(first) < LAPTOP[1], "no answer is in sight")
    for graph in graphs:
        choice, table = graph.locator(".choice"), graph.locator("table.settings")
        require(choice.text_content() == cells(table, 1)[0], "the answer is not row 1")
        for later in [table, *graph.locator("figure").all()]:
            require(top(choice) < top(later), "something comes before the answer")
    if len(graphs) > 1:
        listed = page.locator(".overview strong").all_text_contents()
        answers = page.locator(".choice").all_text_contents()
        require(listed == answers, "the overview differs from the answers")


def check_figures(page: Page) -> None:
    """Every graph has figures, which the browser can draw and a reader can save."""
    for graph in page.locator("section.graph").all():
        require(graph.locator("figure").count(), "a graph has no figure")
    for figure in page.locator("figure").all():
        image = figure.locator("img")
        title = image.get_attribute("alt")
        drawn = image.evaluate("e => e.decode().then(() => e.naturalWidth, () => 0)")
        require(drawn and image.is_visible(), f"the browser cannot draw {title!r}")
        require(figure.locator("figcaption").inner_text(), f"{title!r} has no caption")
    with page.expect_download() as download, TemporaryDirectory() as folder:
        page.locator("a.save").first.click()
        saved = Path(folder, "figure.svg")
        download.value.save_as(saved)
        require(saved.read_bytes().startswith(b"<svg"), "a saved figure is no SVG")


def check_sorting(page: Page) -> None:
    """Each column of the first table sorts both ways, and its rows stay whole."""
    table = page.locator("table.settings").first
    rows = sorted(table.locator("tbody tr").all_text_contents())
    headings = table.locator("thead th").all()
    # Backwards, because the first column starts out sorted.
    for column, heading in reversed(list(enumerate(headings))):
        name = heading.text_content()
        orders: list[list[str]] = []
        for direction in ["ascending", "descending"]:
            heading.get_by_role("button").click()
            require(heading.get_attribute("aria-sort") == direction, f"{name}: no mark")
            texts = cells(table, column)
            filled = [text for text in texts if text]
            require(texts[: len(filled)] == filled, f"{name}: blanks are not last")
            values = [value for value in map(number, filled) if value is not None]
            ordered = sorted(values, reverse=direction == "descending")
            require(values == ordered, f"{name} is not {direction}")
            orders.append(list(dict.fromkeys(filled)))
        require(orders[0] == orders[1][::-1], f"{name} does not reverse")
    after = sorted(table.locator("tbody tr").all_text_contents())
    require(after == rows, "sorting changed the rows")


def check_folding(page: Page) -> None:
    """A reader can reach every row."""
    graph = page.locator("section.graph").first
    for button in graph.locator("button.more").all():
        button.click()
    require(not graph.locator("tbody tr[hidden]").count(), "some rows stay hidden")


def check_widths(page: Page) -> None:
    """Nothing sticks out of a phone's screen or a printed sheet."""
    overflow = "document.documentElement.scrollWidth - innerWidth"
    resize(page, *PHONE)
    require(page.evaluate(overflow) <= 0, "the page is wider than a phone")
    resize(page, A4_TEXT_WIDTH, 1000)
    page.emulate_media(media="print")
    require(page.evaluate(overflow) <= 0, "the page is wider than a printed sheet")


CHECKS: list[Callable[[Page], None]] = [
    check_answer_first,
    check_figures,
    check_sorting,
    check_folding,
    check_widths,
]


def problems_of(browser: Browser, report: Path) -> list[str]:
    problems: list[str] = []
    address = report.resolve().as_uri()
    page = browser.new_context(offline=True).new_page()
    page.set_default_timeout(60_000)

    def note_request(url: str) -> None:
        if url != address and not url.startswith("data:"):
            problems.append(f"the page asked for {url}")

    def note_message(kind: str, text: str) -> None:
        if kind in ("error", "warning"):
            problems.append(f"console {kind}: {text}")

    page.on("request", lambda request: note_request(request.url))
    page.on("console", lambda message: note_message(message.type, message.text))
    page.on("pageerror", lambda error: note_message("error", error.message))
    resize(page, *LAPTOP)
    page.goto(address)
    for check in CHECKS:
        try:
            check(page)
        except CheckError as failure:
            problems.append(f"{check.__name__}: {failure}")
    return problems


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("reports", nargs="+", type=Path, metavar="report.html")
    reports: list[Path] = parser.parse_args().reports
    for report in reports:
        if not report.is_file():
            parser.error(f"{report} is not a file")
    executable = next(filter(None, map(shutil.which, BROWSERS)), None)
    if executable is None:
        parser.error(f"put one of these on PATH: {', '.join(BROWSERS)}")

    failed = False
    with sync_playwright() as playwright:
        chromium = playwright.chromium
        browser = chromium.launch(executable_path=executable, args=OFFLINE_FLAGS)
        for report in reports:
            problems = problems_of(browser, report)
            failed |= bool(problems)
            for line in problems or ["all checks passed"]:
                print(f"{report}: {line}")
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
