import pytest

from lsmodels.studies import statistics


def test_intervals_against_textbook_values():
    assert statistics.mean([1, 2, 3]) == pytest.approx((2, 2 - 2.4841, 2 + 2.4841, 3), abs=1e-4)
    assert statistics.share(80, 100) == pytest.approx((0.8, 0.7112, 0.8666, 100), abs=1e-4)
    assert statistics.ratio([2, 8], [1, 1]).value == pytest.approx(4)
    assert statistics.shares_differ((60, 100), (80, 100))
    assert not statistics.shares_differ((72, 100), (80, 100))


def test_excess_and_saving_are_means_of_each_pairs_per_cent():
    assert statistics.excess([110, 15], [100, 10]) == pytest.approx(statistics.mean([10, 50]))
    assert statistics.saving([90, 5], [100, 10]) == pytest.approx(statistics.mean([10, 50]))
