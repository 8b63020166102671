"""No module imports itself in a circle, not even inside a function or for type checking alone."""

import grimp
import networkx as nx


def test_no_import_circles():
    imports = grimp.build_graph("mxcore", cache_dir=None)
    # The package itself names every public module, but loads each only when it is asked for.
    modules = imports.modules - {"mxcore"}
    graph = nx.DiGraph({module: imports.find_modules_directly_imported_by(module) for module in modules})
    assert len(graph) > 100
    assert [sorted(circle) for circle in nx.strongly_connected_components(graph) if len(circle) > 1] == []
