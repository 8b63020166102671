"""Every public name has its real type, a full docstring, and an example that runs."""

import ast
import doctest
import inspect
import re
from importlib import import_module

import pytest

import mxcore

public_names = pytest.mark.parametrize("name", mxcore.__all__)


def test_type_checkers_are_given_the_very_names_that_load_lazily():
    blocks = [node for node in ast.parse(inspect.getsource(mxcore)).body if isinstance(node, ast.If)]
    typed = {
        alias.asname: getattr(import_module(statement.module), alias.name)
        for statement in next(block for block in blocks if ast.unparse(block.test) == "TYPE_CHECKING").body
        for alias in statement.names
    }
    assert typed == {name: getattr(mxcore, name) for name in mxcore.__all__}


@public_names
def test_the_example_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest(getattr(mxcore, name).__doc__ or "", {}, name, None, None)
    assert any(step.want for step in example.examples), f"{name} has no example that shows a result"
    report = []
    assert not doctest.DocTestRunner(verbose=False).run(example, out=report.append).failed, "".join(report)


@public_names
def test_the_docstring_gives_arguments_result_and_errors(name):
    thing = getattr(mxcore, name)
    sections = dict(re.findall(r"^(\w+):\n((?:    .*\n?)+)", inspect.getdoc(thing), re.MULTILINE))
    if inspect.isclass(thing) and "Args" not in sections:  # one that users receive rather than make
        assert "Attributes" in sections or issubclass(thing, Exception)
        return
    assert sections.keys() >= {"Args", "Raises"} | ({"Returns"} if inspect.isfunction(thing) else set())
    described = re.findall(r"\w+", " ".join(re.findall(r"^    (\S[^:]*):", sections["Args"], re.MULTILINE)))
    called = thing if inspect.isfunction(thing) else thing.__init__
    assert set(described) == inspect.signature(called).parameters.keys() - {"self"}
