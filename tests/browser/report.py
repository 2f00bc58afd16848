"""Opens each kind of report page, works its slider by keyboard, and prints it."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

OUT = Path("target/browser")
HOSTILE = "<img src=x onerror=alert(1)></svg><script>alert(2)</script>"

# Each page: the arguments of `npl report`, its input, and the plans at the two ends of its slider.
PAGES: dict[str, tuple[str, str, tuple[str, str] | None]] = {
    "water": ("examples/water.npl", "", ("At flow = 0: cost 0", "At flow = 50: cost 106.2")),
    "hitchcock": ("examples/hitchcock.npl", "", ("At flow = 0: cost 0", "At flow = 21: cost 150")),
    "shed": ("examples/shed.npl", "", ("At duration = 12: cost 4050", "At duration = 15: cost 3550")),
    "mix": ("examples/mix.npl", "", ("At t = 0: objective 36", "At t = 10: objective 92")),
    "heating": ("examples/heating.npl", "", ("At flow", "At flow")),
    "house": ("examples/house.npl", "", ("At duration", "At duration")),
    "long": (
        "-",
        "project\noverhead 3\ndue 250 penalty 40\nactivities\nname|after|duration|max reduction|crash rate\n"
        + "".join(f"Task {k}|{f'Task {k - 2}' * (k > 2)}|{3 + k % 7}|2|{2 + k % 9}\n" for k in range(1, 91)),
        ("At duration", "At duration"),
    ),
    "map": ("examples/bakery.npl", "", None),
    "hostile": (
        "-",
        f'network "{HOSTILE}"\nsources\nnode\n{HOSTILE}\nsinks\nnode|demand\nB|2\n'
        f"branches\nfrom|to|cost\n{HOSTILE}|B|3",
        ("At flow = 0: cost 0", "At flow = 2: cost 6"),
    ),
}


def shown(page: Page) -> str:
    """The heading of the one plan in view."""
    (heading,) = page.locator(".plan:visible h2").all_inner_texts()
    return heading


def try_slider(page: Page, first: str, last: str) -> None:
    page.keyboard.press("Tab")
    assert page.evaluate("document.activeElement.id") == "slider"
    places = []
    for key, start in [("Home", first), ("ArrowRight", "At"), ("End", last)]:
        page.keyboard.press(key)
        assert shown(page).startswith(start), shown(page)
        assert page.get_attribute("#slider", "aria-valuetext") == shown(page)
        places.append(float(page.get_attribute(".marker", "cx")))
    assert places[0] < places[1] < places[2], places
    page.keyboard.press("PageDown")


def try_page(page: Page, name: str) -> None:
    arguments, model, ends = PAGES[name]
    path = (OUT / f"{name}.html").resolve()
    subprocess.run(["target/debug/npl", "report", arguments, "-o", path], input=model.encode(), check=True)
    faults: list[str] = []
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("console", lambda message: faults.append(message.text))
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda request: request.url == path.as_uri() or faults.append(request.url))
    page.goto(path.as_uri())
    page.screenshot(path=OUT / f"{name}.png", full_page=True)
    if ends:
        try_slider(page, *ends)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), "wider than the window"
    page.emulate_media(media="print")
    assert not page.locator("#slider").is_visible() and page.locator("svg").first.is_visible()
    page.pdf(path=OUT / f"{name}.pdf")
    assert not faults, faults


def main() -> None:
    chromium = os.environ.get("CHROMIUM") or shutil.which("chromium") or sys.exit("chromium is not on PATH")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        for name in PAGES:
            try_page(browser.new_page(viewport={"width": 1050, "height": 700}), name)
            print(f"{name}: ok")
    print(f"{len(PAGES)} passed, 0 failed")


main()
