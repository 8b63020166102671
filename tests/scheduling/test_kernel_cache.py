import sys
from importlib import import_module

SOURCE = """from typing import NamedTuple
from mxcore.scheduling.kernel import kernel
class {name}(NamedTuple):
    value: int
@kernel
def doubled(box):
    return 2 * box.value
"""


def test_a_cached_kernel_survives_the_renaming_of_its_argument_type(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    for name, hits in (("Box", 0), ("Crate", 0), ("Crate", 1)):
        if not hits:
            (tmp_path / "boxed.py").write_text(SOURCE.format(name=name))
        module = import_module("boxed")
        assert module.doubled(getattr(module, name)(21)) == 42
        assert module.doubled.stats.cache_hits.total() == hits
        del sys.modules["boxed"]


HELPER = """from mxcore.scheduling.kernel import inlined
@inlined
def factor():
    return {factor}
"""
CALLER = """from factors import factor
from mxcore.scheduling.kernel import kernel
@kernel
def scaled(value):
    return factor() * value
"""


def test_a_cached_kernel_follows_a_change_to_its_helper_in_another_file(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "scaling.py").write_text(CALLER)
    for factor, hits in ((2, 0), (2, 1), (30, 0)):
        (tmp_path / "factors.py").write_text(HELPER.format(factor=factor))
        module = import_module("scaling")
        assert module.scaled(7) == 7 * factor
        assert module.scaled.stats.cache_hits.total() == hits
        del sys.modules["scaling"], sys.modules["factors"]
