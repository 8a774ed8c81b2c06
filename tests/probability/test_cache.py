from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from mooring_core.probability.cache import TableCache


def cached_filler(max_bytes):
    cache = TableCache(max_bytes)
    return cache, cache(lambda value, size=1000: np.full(size, float(np.sum(value))))


def test_equal_inputs_share_one_read_only_table():
    _, fill = cached_filler(100_000)
    assert fill(np.ones(3)) is fill(np.ones(3))
    assert fill(np.ones(4))[0] == 4
    with pytest.raises(ValueError, match="read-only"):
        fill(1)[0] = 2


def test_a_table_larger_than_the_cache_is_returned_but_not_kept():
    cache, fill = cached_filler(100_000)
    assert fill(2, 50_000).sum() == 100_000
    assert cache.bytes == 0


def test_threads_get_their_own_answers_and_the_bound_holds():
    cache, fill = cached_filler(50_000)
    values = np.random.default_rng(0).integers(0, 12, 3000).tolist()
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(lambda value: fill(value)[0], values)) == values
    assert 0 < cache.bytes <= 50_000
