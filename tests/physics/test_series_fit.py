"""The tool that fits the built-in series writes terms that the library reads as it meant them."""

import numpy as np

import fit_series
from predictor.reference import series


def test_fitted_terms_give_back_a_line_and_two_waves(monkeypatch):
    def truth(t):
        return 0.3 + 0.1 * t + 0.01 * np.sin(190.3 * t + 1) + 0.002 * np.cos(47.1 * t)

    unit, t = 3e-11, np.linspace(-1, 1, 2048)
    line, terms = fit_series.fit(truth(t), t, unit, count=2)
    monkeypatch.setattr(series, "CHANNELS", [(*line, unit, terms)] * 12)
    between = np.linspace(-0.99, 0.99, 50)
    found = [series.series_at(series.MIDDLE + series.HALF_SPAN * x)[-1] for x in between]
    # An amplitude is stored as a whole square root, and a phase in 16 bits.
    assert np.abs(found - truth(between)).max() < 2e-6
