"""Intervals, at 95%, and fitted growth."""

from collections.abc import Sequence

import numpy as np


def proportion_interval(successes: int, trials: int) -> tuple[float, float]:
    """Clopper and Pearson's."""
    from scipy.special import betaincinv

    failures = trials - successes
    low = betaincinv(successes, failures + 1, 0.025) if successes else 0
    high = betaincinv(successes + 1, failures, 0.975) if failures else 1
    return float(low), float(high)


def mean_margin(values: Sequence[float]) -> float | None:
    """Half the width of Student's interval for the mean."""
    from scipy.special import stdtrit

    if len(values) < 2:
        return None
    return float(stdtrit(len(values) - 1, 0.975) * np.std(values, ddof=1) / np.sqrt(len(values)))


def fitted_base(sizes: Sequence[float], values: Sequence[float]) -> float:
    """The b of c·b^n, by least squares on the logarithms."""
    return float(np.exp(np.polyfit(sizes, np.log(values), 1)[0]))
