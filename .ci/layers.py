"""Checks that each top-level module of a crate imports only those before it in the crate's list, and that
no files import each other in a circle.

Usage: layers.py [CRATE ...], where a crate is named by its folder. The default is every crate.

Code names the layer that it uses, and never a re-export at the crate root, which would hide the layer.
Comments, strings and the emitted code inside `quote!` do not count, and neither do lib.rs and main.rs.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
MOST_MODULES = 12
# The lowest layer comes first.
LAYERS = {
    "generator": "error files math scheme certify targets fit published ladder lower print command",
    "runtime": "base linalg backend scheme tables functions dispatch methods api sparse cuda",
    "c": "status arrays call dense enclose action exports",
    "cli": "array formats arguments compute device failure progress input output sensitivity enclose apply",
}
CRATE_ROOTS = ("lib.rs", "main.rs")

TOKEN = re.compile(
    r"""//[^\n]* | /\*                            # a comment, or the start of one
      | [bc]?r(?P<hashes>\#*)".*?"(?P=hashes)     # a raw string
      | "(?:\\.|[^"\\])*"                         # a string
      | '(?:\\.[^']*|[^'\\])'                     # a character, and not a lifetime
      | \w+ | :: | \S""",
    re.S | re.X,
)
COMMENT_EDGE = re.compile(r"/\*|\*/")
NESTING = {"(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1}

# The names that lead from the crate root to a module.
Module = tuple[str, ...]


class Token(NamedTuple):
    text: str
    line: int


def lex(source: str) -> Iterator[Token]:
    """The tokens outside comments."""
    position, line, open_comments = 0, 1, 0
    while found := (COMMENT_EDGE if open_comments else TOKEN).search(source, position):
        line += source.count("\n", position, found.start())
        text, position = found[0], found.end()
        if text in ("/*", "*/"):
            open_comments += 1 if text == "/*" else -1
        elif not text.startswith("//"):
            yield Token(text, line)
        line += text.count("\n")


def texts(tokens: list[Token], start: int, count: int) -> list[str]:
    return [token.text for token in tokens[start : start + count]]


def code(file: Path) -> list[Token]:
    """The file's tokens, without the bodies of `quote!`, whose `crate` is another one."""
    kept: list[Token] = []
    quoted = 0
    for token in lex(file.read_text(encoding="utf-8")):
        if quoted:
            quoted += NESTING.get(token.text, 0)
        elif NESTING.get(token.text) == 1 and [last.text for last in kept[-2:]] == ["quote", "!"]:
            quoted = 1
            kept.pop()
        else:
            kept.append(token)
    return kept


def scopes(tokens: list[Token], module: Module) -> Iterator[tuple[int, Module]]:
    """The index of each token, and the module that it is in, which may be an inline one."""
    outer: list[Module] = []
    for index, token in enumerate(tokens):
        if token.text == "{":
            outer.append(module)
            if index >= 2 and tokens[index - 2].text == "mod":
                module = (*module, tokens[index - 1].text)
        elif token.text == "}":
            module = outer.pop()
        yield index, module


def members(tokens: list[Token], brace: int) -> Iterator[int]:
    """Where each member of a braced group starts."""
    depth = 0
    for index in range(brace, len(tokens)):
        depth += NESTING.get(tokens[index].text, 0)
        if depth == 0:
            return
        if depth == 1 and tokens[index].text in ("{", ",") and tokens[index + 1].text != "}":
            yield index + 1


def root_names(tokens: list[Token], index: int, module: Module) -> Iterator[Token]:
    """What the path at `index`, read from `module`, takes from the crate root."""
    text, line = tokens[index]
    if text == "{":
        for member in members(tokens, index):
            yield from root_names(tokens, member, module)
    elif text in ("crate", "super", "self"):
        module = {"crate": (), "super": module[:-1], "self": module}[text]
        if texts(tokens, index + 1, 1) == ["::"]:
            yield from root_names(tokens, index + 2, module)
        elif texts(tokens, index + 1, 1) == ["as"] and not module:
            # Another name for the root reaches all of it.
            yield Token("*", line)
    elif not module:
        yield tokens[index]


def imports(tokens: list[Token], module: Module) -> list[Token]:
    """Every name of the crate root that a file's code uses."""
    names = [
        name
        for index, scope in scopes(tokens, module)
        if tokens[index].text in ("crate", "super", "self") and tokens[index - 1].text != "::"
        for name in root_names(tokens, index, scope)
    ]
    return list(dict.fromkeys(names))


def modules(folder: Path, files: dict[Path, list[Token]]) -> dict[Path, Module]:
    """The module of each file: by its place, or by the `#[path]` that names it."""
    found: dict[Path, Module] = {}
    for file in files:
        parts = file.relative_to(folder).with_suffix("").parts
        is_root = file.parent == folder and file.name in CRATE_ROOTS
        found[file] = parts[:-1] if is_root or file.name == "mod.rs" else parts
    for file, tokens in files.items():
        for index, scope in scopes(tokens, found[file]):
            if texts(tokens, index, 4) == ["#", "[", "path", "="]:
                named = (file.parent / tokens[index + 4].text.strip('"')).resolve()
                words = texts(tokens, index, len(tokens))
                found[named] = (*scope, words[words.index("mod") + 1])
    return found


def paths(tokens: list[Token], index: int, prefix: Module) -> Iterator[tuple[Module, int]]:
    """Each path that starts at `index`, with groups spelled out, and the line of its last name."""
    text, line = tokens[index]
    if text == "{":
        for member in members(tokens, index):
            yield from paths(tokens, member, prefix)
    elif texts(tokens, index + 1, 1) == ["::"] and tokens[index + 2].text != "<":
        yield from paths(tokens, index + 2, (*prefix, text))
    else:
        yield (*prefix, text), line


def absolute(path: Module, scope: Module) -> Module:
    for name in path:
        scope = {"crate": (), "super": scope[:-1], "self": scope}.get(name, (*scope, name))
    return scope


def uses(tokens: list[Token], module: Module, known: set[Module]) -> Iterator[tuple[Module, bool]]:
    """Each path into the crate that a file's own code names, and whether it only re-exports that."""
    for index, scope in scopes(tokens, module):
        text, before = tokens[index].text, tokens[index - 1].text
        is_start = text in ("crate", "super", "self") or (*scope, text) in known
        if is_start and before != "::" and texts(tokens, index + 1, 1) == ["::"] and "tests" not in scope:
            is_export = before == "use" and tokens[index - 2].text in ("pub", ")")
            yield from ((absolute(path, scope), is_export) for path, _ in paths(tokens, index, ()))


def circles(files: dict[Path, list[Token]], module_of: dict[Path, Module]) -> Iterator[list[Path]]:
    """The groups of files that import each other. A re-export counts for the file that defines the name."""
    file_of = {module: file for file, module in module_of.items()}
    named = {file: list(uses(tokens, module_of[file], set(file_of))) for file, tokens in files.items()}
    exports = {
        (*module_of[file], path[-1]): path for file in files for path, is_export in named[file] if is_export
    }

    def home(path: Module) -> Path:
        depth = max(depth for depth in range(len(path) + 1) if path[:depth] in file_of)
        exported = exports.get(path[: depth + 1])
        return home(exported) if exported and exported != path else file_of[path[:depth]]

    links = {file: {home(path) for path, is_export in named[file] if not is_export} for file in files}
    reached = {file: set(found) for file, found in links.items()}
    for middle in files:
        for found in reached.values():
            found |= reached[middle] if middle in found else set()
    groups = {frozenset(other for other in reached[file] if file in reached[other]) for file in files}
    yield from sorted(sorted(group) for group in groups if len(group) > 1)


def faults(crate: str) -> Iterator[str]:
    layers, folder = LAYERS[crate].split(), ROOT / crate / "src"
    files = {file: code(file) for file in sorted(folder.rglob("*.rs"))}
    if not files:
        yield f"{crate}/src: no Rust files"
    module_of = modules(folder, files)
    top_level: dict[str, str] = {}
    for file, tokens in files.items():
        path, module = file.relative_to(ROOT), module_of[file]
        if not module:
            for index, scope in scopes(tokens, module):
                if tokens[index].text == "mod" and not scope:
                    top_level[tokens[index + 1].text] = f"{path}:{tokens[index].line}"
            continue
        layer = module[0]
        top_level.setdefault(layer, f"{path}:1")
        if layer not in layers:
            continue
        for name, line in imports(tokens, module):
            if name not in layers:
                yield f"{path}:{line}: `{layer}` imports `crate::{name}`, which is not a layer"
            elif layers.index(name) > layers.index(layer):
                yield f"{path}:{line}: `{layer}` imports `{name}`, which is a later layer"
    for group in circles(files, module_of):
        yield "these files import each other: " + ", ".join(str(file.relative_to(ROOT)) for file in group)
    for name, place in top_level.items():
        if name not in layers:
            yield f"{place}: the top-level module `{name}` is not among the layers of {crate}"
    if len(top_level) > MOST_MODULES:
        yield f"{crate}/src: {len(top_level)} top-level modules, and at most {MOST_MODULES} are allowed"


def main() -> None:
    crates = sys.argv[1:] or list(LAYERS)
    if unknown := [crate for crate in crates if crate not in LAYERS]:
        print(f"unknown crate `{unknown[0]}`: choose from {', '.join(LAYERS)}", file=sys.stderr)
        sys.exit(2)
    if found := [fault for crate in crates for fault in faults(crate)]:
        sys.exit("\n".join([*found, "A layer imports only those before it in its list in .ci/layers.py."]))


if __name__ == "__main__":
    main()
