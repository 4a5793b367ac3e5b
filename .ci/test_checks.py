"""Each of the checks in this folder fails when it should. They need target/debug/starr."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import imports
import manual
import pytest

HERE = Path(__file__).resolve().parent
STARR = HERE.parent / "target" / "debug" / "starr"


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


@pytest.mark.parametrize(
    ("files", "is_circular"),
    [
        ({"a.rs": "use crate::b::B;", "b.rs": ""}, False),
        ({"a.rs": "use crate::b::B;", "b.rs": "// use crate::a::A;"}, False),
        ({"a.rs": "use crate::b::B;", "b.rs": "use super::{a::{self, A as C}};"}, True),
        ({"a.rs": "use crate::B;", "b.rs": "fn f() { crate::a::g() }"}, True),
        ({"a/mod.rs": "mod c; struct A;", "a/c.rs": "use super::A;", "b.rs": ""}, True),
        ({"p.py": "from . import q", "q.py": "import json"}, False),
        ({"p.py": "from . import q", "q.py": "def f():\n    from .p import g"}, True),
    ],
)
def test_a_circle_of_imports(tmp_path, files, is_circular):
    write(tmp_path / "crates", {"lib.rs": "mod a; mod b; pub use b::B;", **files})
    assert imports.main(tmp_path) == is_circular


def test_a_readme_that_does_not_work_as_typed(tmp_path):
    readme = """
```sh
starr solve fixtures/industries12.csv
starr evaluate fixtures/industries12.csv --weights fixtures/weights-v1.csv --max-weight 0.1
starr evaluate fixtures/industries12.csv --weights unwritten.csv
```
```text
Hlth   99.99%
```
"""
    sample, breach, failure = manual.readme_faults(STARR, readme)
    assert "sample" in sample and "breaches" in breach and "exit 2" in failure

    write(tmp_path, {"a.md": "# A `b`\n[fine](#a-b) [heading](#c) [file](d.md)"})
    assert len(list(manual.link_faults(tmp_path / "a.md"))) == 2


def test_a_broken_promise(tmp_path):
    """A release that had more than today's binary stands for a binary that has lost it."""
    release = shutil.copytree(HERE / "promises" / "0.1.0", tmp_path / "release")
    record = json.loads((release / "command-line.json").read_text(encoding="utf-8"))
    record["flags"]["solve"]["--lost-flag"] = ["switch"]
    record["flags"]["solve"]["--missing"].append("lost-choice")
    record["fields"]["frontier"].append(".points[].lost_field")
    record["files"]["solve TABLE --mandate MANDATE"]["cvar"] *= 1.00001
    (release / "command-line.json").write_text(json.dumps(record))

    check = [sys.executable, HERE / "promises" / "command_line.py", "check", release, STARR]
    done = subprocess.run(check, capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("FAIL")) == (1, 4), done.stderr
    for lost in "--lost-flag", "lost-choice", "lost_field", "cvar was":
        assert lost in done.stderr
