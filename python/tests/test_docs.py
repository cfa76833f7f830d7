"""The examples in the docstrings and in the manual."""

import doctest
import importlib
import pkgutil
from pathlib import Path

import matfun

ROOT = Path(__file__).parent.parent.parent


def test_the_examples_run():
    modules = [
        matfun,
        *(importlib.import_module(m.name) for m in pkgutil.iter_modules(matfun.__path__, "matfun.")),
    ]
    results = [doctest.testmod(module) for module in modules]
    results += [
        doctest.testfile(str(ROOT / page), module_relative=False)
        for page in ("docs/python.md", "python/README.md")
    ]
    assert sum(result.failed for result in results) == 0 and sum(result.attempted for result in results) > 20


def test_every_name_is_documented():
    page = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    for name in matfun.__all__:
        assert getattr(matfun, name).__doc__ and f"`{name}" in page, name
