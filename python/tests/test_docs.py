"""The examples in the docstrings, the README and the manual."""

import doctest
import importlib
import os
import pkgutil
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
import scipy.io

import matfun

ROOT = Path(__file__).parent.parent.parent
PAGES = [ROOT / "README.md", ROOT / "python/README.md", *sorted(ROOT.glob("docs/**/*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"))


def shell(command):
    commands = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "debug"
    environment = os.environ | {"PATH": f"{commands}{os.pathsep}{os.environ['PATH']}"}
    return subprocess.run(command, shell=True, env=environment, capture_output=True, text=True)


def write_the_files_that_pages_name():
    a = np.array([[2.0, 1.0, 0.0], [1.0, 3.0, 1.0], [0.0, 1.0, 4.0]])
    for name in "AEH":
        scipy.io.mmwrite(f"{name}.mtx", a)
    for name, array in {"A": a, "batch": [a, a], "v": a[0], "psi": a[0], "B": a[1], "C": a[2]}.items():
        np.save(name, array)
    np.savetxt("V.csv", a, delimiter=",")


def test_the_docstrings_run():
    names = [module.name for module in pkgutil.iter_modules(matfun.__path__, "matfun.")]
    # Numba is not installed for these tests, so its module may have no example.
    names.remove("matfun.numba")
    assert ">>>" not in (ROOT / "python/matfun/numba.py").read_text(encoding="utf-8")
    results = [doctest.testmod(importlib.import_module(name)) for name in ["matfun", *names]]
    assert sum(result.failed for result in results) == 0 and sum(result.attempted for result in results) > 5


@each_page
def test_the_commands_and_the_python_of_a_page_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    write_the_files_that_pages_name()
    for source in blocks(page, "c"):
        if name := re.match(r"// (\w+\.c)\n", source):
            Path(name[1]).write_text(source, encoding="utf-8")
    for line in "".join(blocks(page, "sh")).splitlines():
        if line.startswith("matfun") and "--device" not in line:
            run = shell(line)
            assert run.returncode == 0, f"{line}: {run.stderr}"
    for command, shown in re.findall(r"(?m)^\$ (.*)\n((?:[^$].*\n)*)", "".join(blocks(page, "console"))):
        run = shell(command)
        assert (run.returncode != 0) == shown.startswith("error"), f"{command}: {run.stderr}"
        printed = run.stderr if run.returncode else run.stdout
        assert doctest.OutputChecker().check_output(shown or "...", printed, doctest.ELLIPSIS), printed
    importlib.invalidate_caches()
    assert doctest.testfile(str(page), module_relative=False, encoding="utf-8").failed == 0


@each_page
def test_the_links_of_a_page_lead_somewhere_and_its_rust_is_tested(page):
    text = page.read_text(encoding="utf-8")
    for path, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", re.sub(r"(?s)```.*?```", "", text)):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            titles = re.findall(r"(?m)^#+ (.*)", target.read_text(encoding="utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles]
    listed = f'"{page.relative_to(ROOT).as_posix()}"' in (ROOT / "tests/src/manual.rs").read_text()
    assert listed == ("```rust" in text)


def test_every_name_and_every_error_is_documented():
    page = (ROOT / "docs/reference/python.md").read_text(encoding="utf-8")
    for name in matfun.__all__:
        assert getattr(matfun, name).__doc__ and f"`{name}" in page, name
    page = (ROOT / "docs/reference/errors.md").read_text(encoding="utf-8")
    source = (ROOT / "runtime/src/base/error.rs").read_text(encoding="utf-8")
    errors = re.findall(r"(?m)^    ([A-Z]\w+)", source.partition("pub enum Error")[2].partition("\n}")[0])
    assert len(errors) > 20 and [name for name in errors if f"`{name}`" not in page] == []
