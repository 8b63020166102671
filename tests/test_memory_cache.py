from mxcore.memory_cache import MemoryCache


def kept(cache, keys):
    return "".join(key for key in keys if cache.get(key) is not None)


def test_the_value_used_longest_ago_leaves_first():
    cache = MemoryCache(3)
    cache.update(dict.fromkeys("abc", 1))
    cache.get("a")
    cache.put("d", 1)
    assert kept(cache, "abcd") == "acd"


def test_sizes_are_capped_as_well_as_the_count():
    cache = MemoryCache(4, most_size=100, size=len)
    cache.update(dict.fromkeys("abcde", ""))
    assert kept(cache, "abcde") == "bcde"
    cache.update({"f": "x" * 60, "g": "x" * 40})
    assert kept(cache, "abcdefg") == "fg"


def test_a_value_past_the_cap_is_kept_alone():
    cache = MemoryCache(4, most_size=100, size=len)
    cache.update({"a": "x", "b": "x" * 500})
    assert kept(cache, "ab") == "b"
    cache.put("c", "x")
    assert kept(cache, "abc") == "c"
