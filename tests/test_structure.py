"""The shape of the source: which way imports point, how long functions are, and what classes are called."""

import ast
from collections import defaultdict
from functools import cache
from inspect import ismodule
from pathlib import Path

import grimp
import networkx as nx

ROOT = Path(__file__).parent.parent
MOST_LINES = 120
PUBLIC_STREAMLIT = {
    "streamlit",
    "streamlit.components.v1",
    "streamlit.components.v2",
    "streamlit.errors",
    "streamlit.starlette",
    "streamlit.typing",
}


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


def siblings(importer, imported):
    """The two entries of one folder, each a file or a folder, that hold these modules."""
    ours, theirs = importer.split("."), imported.split(".")
    for depth, (own, other) in enumerate(zip(ours, theirs, strict=False), 1):
        if own != other:
            return ".".join(ours[:depth]), ".".join(theirs[:depth])
    return importer, imported


def test_no_modules_import_each_other():
    assert circles(imports()) == []


def test_no_folders_import_each_other():
    assert circles([siblings(*pair) for pair in imports()]) == []


def test_a_module_is_imported_by_name_only_from_its_own_folder():
    """Or the tests above would not see the import."""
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


def test_no_two_classes_share_a_name():
    files = defaultdict(list)
    for file, node in nodes(ast.ClassDef):
        files[node.name.lstrip("_")].append(file)
    assert {name: homes for name, homes in files.items() if len(homes) > 1} == {}


def test_only_the_public_parts_of_streamlit_are_imported():
    import streamlit

    used = [(file, alias.name) for file, node in nodes(ast.Import) for alias in node.names]
    for file, node in nodes(ast.ImportFrom):
        used.append((file, node.module))
        if node.module == "streamlit":
            used += [
                (file, f"streamlit.{alias.name}")
                for alias in node.names
                if ismodule(getattr(streamlit, alias.name))
            ]
    assert [
        (file, name)
        for file, name in used
        if name.split(".")[0] == "streamlit" and name not in PUBLIC_STREAMLIT
    ] == []
