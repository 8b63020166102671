from mxcore.qec.groupings import code_grouping
from mxcore.qec.layout import code_layout
from mxcore.qec.setup import MemorySetup


def cycle_of(distance, k, strategy="trivial", **options):
    layout, setup = code_layout(distance), MemorySetup(**options)
    return setup.cycle(layout, code_grouping(layout, k, strategy, setup))
