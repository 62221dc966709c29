import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from vrgait.core.filters import resample


def uneven(count):
    random = np.random.default_rng(count)
    time_s = np.cumsum(random.uniform(0.01, 0.1, count))
    return time_s, random.normal(size=(count, 2, 3)), np.linspace(time_s[0], time_s[-1], 200)


@pytest.mark.parametrize("count", [4, 5, 60])
def test_the_curve_is_scipys_cubic_spline(count):
    time_s, values, new_s = uneven(count)
    wanted = CubicSpline(time_s, values)(new_s)
    np.testing.assert_allclose(resample(time_s, values, new_s), wanted, atol=1e-9)


@pytest.mark.parametrize(("count", "cubic"), [(2, True), (3, True), (60, False)])
def test_few_samples_are_joined_by_straight_lines(count, cubic):
    time_s, values, new_s = uneven(count)
    found = resample(time_s, values[:, 0, 0], new_s, cubic=cubic)
    np.testing.assert_allclose(found, np.interp(new_s, time_s, values[:, 0, 0]), atol=1e-9)


def test_nothing_is_made_up_in_a_long_gap_or_beyond_the_ends():
    time_s = np.arange(30) / 30
    values = np.where((time_s > 0.3) & (time_s < 0.6) | (time_s == 0.8), np.nan, 2 * time_s)
    found = resample(time_s, values, np.array([-0.01, 0.1, 0.45, 0.8, 1.0]))
    np.testing.assert_allclose(found, [np.nan, 0.2, np.nan, 1.6, np.nan])
