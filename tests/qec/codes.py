from mxcore.analysis.surface_code.groupings import code_grouping
from mxcore.analysis.surface_code.layout import code_layout
from mxcore.analysis.surface_code.setup import Setup


def cycle_of(distance, k, strategy="trivial", **options):
    layout, setup = code_layout(distance), Setup(**options)
    return setup.cycle(layout, code_grouping(layout, k, strategy, setup))
