"""Every link of the README and the manual leads to a file and a heading, and the README lists every page."""
import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]
reached = {PAGES[0]}
for page in PAGES:
    for target, anchor in re.findall(r"(?:\]\(|src=\")([^)\"#:]*)(?:#([^)]*))?[)\"]",
                                     page.read_text("utf-8")):
        path = (page.parent / target).resolve() if target else page
        assert path.exists(), f"{page}: {target}"
        headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.MULTILINE) if anchor else []
        assert not anchor or anchor in [
            re.sub(r"[^\w-]", "",
                   text.lower().replace(" ", "-")) for text in headings
        ], f"{page}: {anchor}"
        reached |= {path} if page == PAGES[0] else set()
assert reached >= set(PAGES), set(PAGES) - reached
