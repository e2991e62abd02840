"""The cache that outlives compilations."""

from pysass_core.source.cache import BoundedCache


def test_a_full_cache_starts_again():
    cache = BoundedCache(3)
    assert [cache.put(key, key.upper()) for key in "abc"] == ["A", "B", "C"]
    assert cache.get("a") == "A"
    cache.put("d", "D")
    assert cache == {"d": "D"}


def test_a_large_entry_takes_the_place_of_many():
    cache = BoundedCache(10)
    for key in range(100):
        cache.put(key, "", size=4_000)
        assert len(cache) <= 2
