"""Check that no source files import each other, directly or in a circle: imports.py [FOLDER]

A Rust file imports the modules that it declares, and the file that defines each item it names by a
path, through any re-exports. A Python file imports what its import statements name, those for type
checkers included. A unit test module may take what it likes from the file that it tests.
"""

import ast
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

Graph = dict[Path, set[Path]]
RustPath = list[str]

SOURCES = ("crates", "benches", "fixtures", ".ci")
COMMENT_OR_LITERAL = re.compile(
    r"""//[^\n]*|/\*.*?\*/|\br(\#*)".*?"\1|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'""", re.DOTALL
)
INLINE_MODULE = re.compile(r"\bmod \w+ \{.*?^\}", re.DOTALL | re.MULTILINE)
USE = re.compile(r"\buse\s+([^;]+);")


@dataclass
class Module:
    file: Path
    parent: "Module | None"
    children: dict[str, "Module"] = field(default_factory=dict)
    # What each name that a `use` brings in stands for.
    aliases: dict[str, RustPath] = field(default_factory=dict)
    paths: list[RustPath] = field(default_factory=list)

    def root(self) -> "Module":
        return self.parent.root() if self.parent else self

    def family(self) -> Iterator["Module"]:
        yield self
        for child in self.children.values():
            yield from child.family()

    def home_of(self, path: RustPath, is_start: bool = True) -> "Module | None":
        """The module that defines what the path names, if it is in this crate."""
        if not path:
            return self
        head, *rest = path
        steps = {"crate": self.root(), "self": self, "super": self.parent, **self.children}
        if step := steps.get(head):
            return step.home_of(rest, is_start=False)
        if alias := self.aliases.get(head):
            return self.home_of(alias + rest)
        return None if is_start else self


def use_tree(text: str) -> Iterator[tuple[str, RustPath]]:
    """Each name and path of a `use`, such as `a::{b, c::{self, d as e}}`."""
    prefixes: list[RustPath] = [[]]
    for words, mark in re.findall(r"([^{},]*)([{},]|$)", text):
        written, _, name = (part.strip() for part in words.partition(" as "))
        path = prefixes[-1] + re.findall(r"\w+|\*", written)
        if mark == "{":
            prefixes.append(path)
            continue
        if written:
            path = path[:-1] if path[-1] == "self" else path
            yield name or path[-1], path
        if mark == "}":
            prefixes.pop()


def read_module(file: Path, parent: Module | None) -> Module:
    module = Module(file, parent)
    code = COMMENT_OR_LITERAL.sub("", file.read_text(encoding="utf-8"))
    code = re.sub(r"#\[cfg\(test\)\]\s*mod \w+(;| \{.*?^\})", "", code, flags=re.S | re.M)
    code = re.sub(r"\bpub\(in [\w:]+\)", "", code)
    # The `super` of an inline module is this file.
    code = INLINE_MODULE.sub(lambda found: found[0].replace("super::", "self::"), code)
    folder = file.parent if parent is None or file.name == "mod.rs" else file.with_suffix("")
    for name in re.findall(r"\bmod (\w+);", code):
        for child in (folder / f"{name}.rs", folder / name / "mod.rs"):
            if child.exists():
                module.children[name] = read_module(child, module)
    for tree in USE.findall(code):
        for name, path in use_tree(tree):
            if path[0] != name and path != ["self", name]:
                module.aliases[name] = path
            module.paths.append(path)
    module.paths += [each.split("::") for each in re.findall(r"\w+(?:::\w+)+", USE.sub("", code))]
    return module


def rust_imports(root: Path) -> Graph:
    graph: Graph = {}
    for module in read_module(root, None).family():
        homes = [*map(module.home_of, module.paths), *module.children.values()]
        graph[module.file] = {home.file for home in homes if home and home is not module}
    return graph


def python_imports(file: Path) -> set[Path]:
    def find(folder: Path, dotted: str) -> Path | None:
        stem = folder.joinpath(*dotted.split("."))
        options = [stem / "__init__.py", *(Path(f"{stem}.{kind}") for kind in ("py", "pyi"))]
        return next((each for each in options if each.exists()), None)

    found: set[Path | None] = set()
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            found |= {find(file.parent, each.name) for each in node.names}
        elif isinstance(node, ast.ImportFrom):
            folder, source = file.parents[max(node.level - 1, 0)], node.module or ""
            for each in node.names:
                found.add(find(folder, f"{source}.{each.name}") or find(folder, source))
    return {each for each in found if each and each != file}


def circles(graph: Graph) -> Iterator[list[Path]]:
    """Circles, each in the order of its imports, until none is left."""
    while True:
        try:
            TopologicalSorter(graph).prepare()
            return
        except CycleError as error:
            circle = error.args[1][::-1]
            graph[circle[0]].remove(circle[1])
            yield circle


def main(top: Path) -> int:
    graph: Graph = {}
    for file in sorted(file for folder in SOURCES for file in (top / folder).rglob("*")):
        if file.name in ("lib.rs", "main.rs"):
            graph |= rust_imports(file)
        elif file.suffix in (".py", ".pyi"):
            graph[file] = python_imports(file)
    found = list(circles(graph))
    for circle in found:
        print("FAIL", " -> ".join(str(file.relative_to(top)) for file in circle))
    print(f"{len(graph)} files, {sum(map(len, graph.values()))} imports, {len(found)} circles")
    return int(bool(found))


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).resolve().parents[1]))
