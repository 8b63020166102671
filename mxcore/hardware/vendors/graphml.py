"""GraphML, as networkx and graph editors write it."""

import re
import warnings

import networkx as nx

from mxcore.errors import InputError, quoted
from mxcore.hardware.building import check_coupler_count
from mxcore.settings import check_limit

KIND = "GraphML"
_ELEMENTS_PER_QUBIT = 200


def parse(name: str, text: str) -> nx.Graph | None:
    """The graph, or None if the text is no XML."""
    text = text.strip()
    if not re.match(r"<(\?xml|!|graphml)", text):
        return None
    if "<graphml" not in text:
        raise InputError(f"{name} is XML, but not GraphML.")
    # Entities can be declared only there: they could name other files, or expand without bound.
    if "<!DOCTYPE" in text:
        raise InputError(f"{name} has a DOCTYPE, which GraphML does not need and we do not read. Remove it.")
    nodes, tags = text.count("<node"), text.count("<")
    check_limit("qubits", nodes, f"{name} has {nodes:,} nodes")
    check_coupler_count(text.count("<edge"))
    check_limit(
        "qubits",
        tags / _ELEMENTS_PER_QUBIT,
        f"{name} has {tags:,} tags, over {_ELEMENTS_PER_QUBIT} for each qubit allowed",
    )
    try:
        with warnings.catch_warnings(action="ignore"):  # about ports and untyped keys
            graph = nx.parse_graphml(text)
    except Exception as error:  # the XML parser and networkx each fail in several ways
        raise InputError(f"{name} is not valid GraphML: {quoted(error, 100)}.") from None
    for defaults, entries in (
        ("node_default", graph.nodes(data=True)),
        ("edge_default", graph.edges(data=True)),
    ):
        usual = graph.graph.pop(defaults, {})
        for *_, data in entries:
            data.update(usual | data)
    return graph
