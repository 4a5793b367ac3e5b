"""Check the manual against a binary: manual.py BINARY

The README's `starr` lines must succeed typed in order, and its sample output must be what its first
command prints. Every relative link in the manual must lead to a file and a heading.
"""

import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FENCED = re.compile(r"^```(\w*)\n(.*?)^```", re.DOTALL | re.MULTILINE)
STARR = re.compile(r"^(?:starr|cargo run --release --) +(.+)$", re.MULTILINE)


def readme_faults(binary: Path, readme: str) -> Iterator[str]:
    blocks = FENCED.findall(readme)
    lines = [line for kind, code in blocks if kind == "sh" for line in STARR.findall(code)]
    sample = next(code for kind, code in blocks if kind == "text")
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(ROOT / "fixtures", Path(folder) / "fixtures")

        def run(*words: str) -> subprocess.CompletedProcess[str]:
            return subprocess.run([binary, *words], cwd=folder, capture_output=True, text=True)

        for line in lines:
            words = shlex.split(line, comments=True)
            done = run(*words)
            if done.returncode != 0 or "warning:" in done.stderr:
                yield f"starr {line}: exit {done.returncode}: {done.stderr}"
            elif line == lines[0] and sample not in done.stdout:
                yield f"the sample is not in what the first command prints:\n{done.stdout}"
            elif words[0] == "evaluate" and '"breaches":[]' not in run(*words, "--json").stdout:
                yield f"starr {line} reports breaches"


def anchors(page: Path) -> set[str]:
    text = FENCED.sub("", page.read_text(encoding="utf-8"))
    headings = re.findall(r"^#+ (.+)$", text, re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def link_faults(page: Path) -> Iterator[str]:
    text = FENCED.sub("", page.read_text(encoding="utf-8"))
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", text):
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            yield f"{page.name} links to {path}#{anchor}, which is not there"


def main(binary: str) -> int:
    readme = ROOT / "README.md"
    faults = list(readme_faults(Path(binary).resolve(), readme.read_text(encoding="utf-8")))
    pages = [readme, ROOT / "fixtures" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
    faults += [fault for page in pages for fault in link_faults(page)]
    for fault in faults:
        print("FAIL", fault)
    print(f"{len(pages)} pages, {len(faults)} faults")
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)
