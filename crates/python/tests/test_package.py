"""The package as a whole, and its manual."""

import re
from importlib import metadata, resources

import starr_cvar


def test_the_manuals_code_runs(root, monkeypatch):
    monkeypatch.chdir(root)
    manual = (root / "docs/python.md").read_text(encoding="utf-8")
    blocks = re.findall(r"^```python\n(.*?)^```", manual, re.DOTALL | re.MULTILINE)
    assert len(blocks) > 5
    exec(compile("\n".join(blocks), "docs/python.md", "exec"), {})


def test_it_needs_and_loads_only_numpy(child):
    assert [re.split(r"\W", each)[0] for each in metadata.requires("starr-cvar")] == ["numpy"]
    script = """
        import sys, starr_cvar
        starr_cvar.MeanCVaR(beta=0.5).fit([[0.03, -0.02], [-0.02, 0.01], [0.01, 0.0]])
        print(sorted({"pandas", "polars", "sklearn", "typing_extensions"} & set(sys.modules)))
    """
    assert child(script) == "[]"


def test_it_ships_its_types_and_version():
    files = {each.name for each in resources.files(starr_cvar).iterdir()}
    assert {"py.typed", "_native.pyi"} <= files
    assert starr_cvar.__version__ == metadata.version("starr-cvar")
