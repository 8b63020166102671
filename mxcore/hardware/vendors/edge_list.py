"""What networkx's `write_edgelist` and `write_weighted_edgelist` write. Attributes are matched, never run."""

import re

import networkx as nx

from mxcore.errors import InputError, quoted
from mxcore.hardware.building import check_coupler_count

KIND = "a networkx edge list"
_NODE = r"(\([^()]{1,60}\)|[^\s,;(){}]{1,60})"
_WITH_ATTRIBUTES = re.compile(rf"{_NODE}[\s,;]++{_NODE}[\s,;]++(\{{.*\}})")
_OF_SITES = re.compile(r"(\(\d{1,9}, \d{1,9}\)) (\(\d{1,9}, \d{1,9}\))()")
_WEIGHTED = re.compile(r"(\d{1,9})[ \t]++(\d{1,9})[ \t]++(-?\d++(?:\.\d++)?(?:e[-+]?\d++)?)")
# With whole numbers alone in the third place, each line could as well list a qubit's neighbours.
_NO_NEIGHBOUR = re.compile(r"(?m)^[ \t]*+\d++[ \t]++\d++[ \t]++(?:-|\d++[.e])")
_ATTRIBUTE = re.compile(r"""['"]([^'"]{1,60})['"]: ?(?:np\.\w{1,12}\()?['"]?([^,'"{}()]{0,60})""")


def parse(name: str, text: str) -> nx.Graph | None:
    """The graph, or None if the text is no edge list."""
    graph, form = nx.Graph(), None
    for count, found in enumerate(re.finditer(r"(?m)^[ \t]*+([^\s#].*)", text), 1):
        line = found[1].strip()
        form = form or next(
            (each for each in (_WITH_ATTRIBUTES, _OF_SITES, _WEIGHTED) if each.fullmatch(line)), None
        )
        if form is None or (count == 1 and form is _WEIGHTED and not _NO_NEIGHBOUR.search(text)):
            return None
        if not (edge := form.fullmatch(line)):
            number = text.count("\n", 0, found.start()) + 1
            raise InputError(f"{name}, line {number}: {quoted(line)} is not an edge like those before it.")
        if count % 1000 == 0:
            check_coupler_count(count)
        attributes = {"weight": edge[3]} if form is _WEIGHTED else dict(_ATTRIBUTE.findall(edge[3]))
        graph.add_edges_from([(edge[1], edge[2], attributes)])
    return graph if form else None
