"""Checks that the documented Rust interface still offers all that each release did.

    interface.py DOCS          compares what `cargo doc` wrote in DOCS with each release's interface.txt
    interface.py DOCS --list   prints the listing, for a new release
"""

import html
import re
import sys
from pathlib import Path

Interface = dict[str, set[str]]

CRATES = ["npl_core", "npl_dsl"]
# The compiler's own markers, which no program can name.
UNSTABLE_TRAITS = {"Freeze", "StructuralPartialEq", "UnsafeUnpin"}
TRAITS = "implements "


def plain(markup: str) -> str:
    """Rust code on one line, without the names of arguments, which a caller does not see."""
    code = " ".join(html.unescape(re.sub(r"<summary.*?</summary>|<[^>]*>", "", markup)).split())
    code = re.sub(r"([(<]) |,? ([)>])(?! )|,? ([)]) ", lambda found: found[0].replace(",", "").replace(" ", "", 1), code)
    return re.sub(r"(?<=[( ])[a-z_0-9]+: ", "", code) if re.search(r"\bfn ", code) else code


def facts(page: str) -> set[str]:
    """What a program may rely on in one item's page."""
    page = page.split('id="blanket-implementations"')[0].split('id="deref-methods')[0]
    declaration = plain(re.findall(r'item-decl">(.*?)</pre>', page, re.S)[0])
    if "#[non_exhaustive]" in declaration.split("pub ")[0] or "/* private fields */" in declaration:
        head = re.split(r" ?[{(]", declaration.removeprefix("#[non_exhaustive]"))[0]
        members = re.findall(r'id="structfield[^>]*>.*?<code>(.*?)</code>|id="variant\.\w+".*?<h3.*?>(.*?)</h3>', page)
        found = {head} | {plain(field or variant) for field, variant in members}
    else:
        # A program may construct or match all of it, so it cannot grow.
        found = {declaration}
    # A type that had no `repr` may gain one, and its discriminants are then shown.
    found |= {re.sub(r"#\[repr\(\w+\)\] ?| = \d+(?=,)", "", fact) for fact in found if fact.startswith("#[repr")}
    block = ""
    for level, header in re.findall(r'<h([34]) class="code-header">(.*?)</h\1>', page, re.S):
        header = plain(header)
        if level == "3":
            block = header
            trait = re.match(r"impl(?:<.*?>)? ([\w<>&' ,]+) for ", header)
            if trait and trait[1] not in UNSTABLE_TRAITS:
                found.add(TRAITS + trait[1] if "pub trait" not in declaration else header)
        elif header.startswith("pub "):
            found.add(f"{block}: {header}")
    return found


def documented(docs: Path) -> Interface:
    interface: Interface = {}
    for page in sorted(page for crate in CRATES for page in (docs / crate).rglob("*.html")):
        path, text = page.relative_to(docs), page.read_text()
        if page.name == "index.html":
            if exports := re.findall(r"<code>(pub use .*?)</code>", text):
                interface["::".join(path.parent.parts)] = set(map(plain, exports))
        elif "item-decl" in text:
            interface["::".join([*path.parent.parts, page.name.split(".")[1]])] = facts(text)
    return interface


def listing(interface: Interface) -> str:
    lines = []
    for item, found in interface.items():
        traits = sorted(fact.removeprefix(TRAITS) for fact in found if fact.startswith(TRAITS))
        lines += [item, *(f"  {fact}" for fact in sorted(found) if not fact.startswith(TRAITS))]
        lines += [f"  {TRAITS}{' + '.join(traits)}"] if traits else []
    return "\n".join(lines)


def lost(pinned: Path, interface: Interface) -> list[str]:
    missing, item = [], ""
    for line in pinned.read_text().splitlines():
        if not line.startswith(" "):
            item = line
            continue
        fact = line.strip()
        traits = fact.removeprefix(TRAITS).split(" + ")
        wanted = {TRAITS + trait for trait in traits} if fact.startswith(TRAITS) else {fact}
        missing += [f"{item}: {gone}" for gone in sorted(wanted - interface.get(item, set()))]
    return missing


def main() -> None:
    interface = documented(Path(sys.argv[1]))
    if "--list" in sys.argv:
        print(listing(interface))
        return
    releases = sorted(Path(__file__).parent.glob("*/interface.txt"))
    faults = [f"{pinned.parent.name} had {gone}" for pinned in releases for gone in lost(pinned, interface)]
    if faults or not releases:
        sys.exit("\n".join(faults) or "no release is pinned")
    print(f"{len(interface)} documented items keep all that {len(releases)} release(s) offered")


if __name__ == "__main__":
    main()
