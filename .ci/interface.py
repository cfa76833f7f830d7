"""Compares the public interface with its snapshot in `tests/interface`, or with `--write` renews that.

The interface is every signature that rustdoc shows, each feature, and each word of the commands.
Each name of the libraries must also show in an example.
"""

import difflib
import html
import re
import subprocess
import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SNAPSHOTS = ROOT / "tests" / "interface"
SIGNATURE = re.compile(
    r'<pre class="rust item-decl">(.*?)</pre>|<h[34] class="code-header">(.*?)</h[34]>', re.S
)
# What follows depends on the compiler and on other crates.
DERIVED = re.compile(r'id="(?:synthetic-implementations|blanket-implementations)"')
# The methods of a trait's implementation follow from the trait.
INHERITED = re.compile(
    r'<section id="[^"]*" class="(?:method|associatedconstant) trait-impl">.*?</section>', re.S
)
CLUTTER = re.compile(r"<summary class=\"hideme\">.*?</summary>|ⓘ|<[^>]*>", re.S)
EXAMPLE = re.compile(r'<pre class="rust rust-example-rendered">(.*?)</pre>', re.S)


def plain(markup: str) -> str:
    return " ".join(html.unescape(CLUTTER.sub("", markup.replace("<div", " <div"))).split())


def pages(folder: Path) -> Iterator[tuple[Path, str]]:
    """The name of each item, and what its page says of the item itself."""
    for page in sorted(folder.rglob("*.*.html")):
        text = INHERITED.sub("", DERIVED.split(page.read_text())[0])
        yield page.relative_to(folder).with_suffix(""), text


def declarations(text: str) -> list[str]:
    return [plain("".join(found)) for found in SIGNATURE.findall(text)]


def signatures(folder: Path) -> Iterator[str]:
    for name in re.findall(r'id="reexport\.(\w+)"', (folder / "index.html").read_text()):
        yield f"use {name}"
    for item, text in pages(folder):
        yield from (f"{item}: {declaration}" for declaration in declarations(text))


def without_example(folder: Path) -> Iterator[str]:
    """Items whose page has no example, and functions that no example on their page calls."""
    for item, text in pages(folder):
        # Only emitted code builds tables. A page without a declaration is a redirect.
        if item.parts[0] == "tables" or not declarations(text):
            continue
        examples = " ".join(map(plain, EXAMPLE.findall(text)))
        if not examples:
            yield f"{folder.name}/{item}"
        for name in re.findall(r"pub (?:const )?fn (\w+)", " ".join(declarations(text))):
            if not re.search(rf"\b{name}(\(|::<)", examples):
                yield f"{folder.name}/{item}: {name}"


def help_of(*words: str) -> str:
    return subprocess.run([*words, "--help"], capture_output=True, text=True, check=True).stdout


def options(binary: Path, *command: str) -> Iterator[str]:
    """Each option, each value that it lists, and those of the subcommands."""
    text, name = help_of(str(binary), *command), " ".join([binary.name, *command])
    for option in re.findall(r"(?m)^ +((?:-\w, )?--[\w-]+(?: <\S+>)?)|^ +- ([\w-]+):", text):
        yield f"{name} {''.join(option)}"
    for values in re.findall(r"\[possible values: (.*?)\]", text, re.S):
        yield from (f"{name} {value.strip()}" for value in values.split(","))
    for subcommand in re.findall(r"(?m)^  ([a-z-]+) ", text.partition("Commands:")[2]):
        if subcommand != "help":
            yield from options(binary, subcommand)


def main() -> None:
    target = Path(sys.argv[1])
    if bare := [item for name in ("matfun", "matfun_gen") for item in without_example(target / "doc" / name)]:
        sys.exit("\n".join([*bare, "These names show in no example on their page."]))
    features = tomllib.loads((ROOT / "runtime" / "Cargo.toml").read_text())["features"]
    lists = {
        "matfun": [*(f"feature {name}" for name in features), *signatures(target / "doc" / "matfun")],
        "matfun-gen": list(signatures(target / "doc" / "matfun_gen")),
        "commands": [line for name in ("matfun", "matfun-gen") for line in options(target / "debug" / name)],
    }
    changes: list[str] = []
    for name, found in lists.items():
        snapshot, lines = SNAPSHOTS / f"{name}.txt", sorted(set(found))
        if "--write" in sys.argv:
            snapshot.write_text("\n".join(lines) + "\n")
        changes += difflib.unified_diff(snapshot.read_text().splitlines(), lines, name, n=0, lineterm="")
    if changes:
        print("\n".join(changes))
        sys.exit("The interface has changed. What is released stays: see docs/maintainers/maintaining.md.")


if __name__ == "__main__":
    main()
