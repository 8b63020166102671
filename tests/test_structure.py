"""The shape of the source: which way imports point, and how long functions are."""

import ast
from functools import cache
from pathlib import Path

import grimp
import networkx as nx

ROOT = Path(__file__).parent.parent
MOST_LINES = 120


@cache
def imports():
    """All pairs of importer and imported, those inside functions and for type checking alone included."""
    graph = grimp.build_graph("mxcore", cache_dir=None)
    pairs = [
        (module, other)
        for module in graph.modules
        for other in graph.find_modules_directly_imported_by(module)
    ]
    assert len(pairs) > 1000
    return pairs


@cache
def trees():
    files = [*ROOT.glob("mxcore/**/*.py"), *ROOT.glob("pages/**/*.py"), ROOT / "app.py"]
    assert len(files) > 100
    return {file.relative_to(ROOT).as_posix(): ast.parse(file.read_bytes()) for file in files}


def nodes(*kinds):
    return [
        (file, node) for file, tree in trees().items() for node in ast.walk(tree) if isinstance(node, kinds)
    ]


def circles(pairs):
    return [sorted(part) for part in nx.strongly_connected_components(nx.DiGraph(pairs)) if len(part) > 1]


def test_no_modules_import_each_other():
    assert circles(imports()) == []


def test_a_module_is_imported_by_name_only_from_its_own_folder():
    """Or the test above would not see the import."""
    hidden = []
    for file, call in nodes(ast.Call):
        if ast.unparse(call.func).endswith(("import_module", "__import__")):
            folder = ".".join(Path(file).parent.parts)
            texts = [part.value for part in ast.walk(call) if isinstance(part, ast.Constant)]
            hidden += [
                (file, text)
                for text in texts
                if text.startswith("mxcore") and not text.startswith(f"{folder}.")
            ]
    assert hidden == []


def test_no_function_is_too_long():
    functions = nodes(ast.FunctionDef, ast.AsyncFunctionDef)
    assert [
        (file, node.name) for file, node in functions if node.end_lineno - node.lineno >= MOST_LINES
    ] == []
