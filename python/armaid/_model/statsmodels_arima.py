"""statsmodels' ARIMA, mended for AR lags that are not in a row. Import it only when needed.

Its own constraint takes the lags for 1, 2, and so on. So its search can cross the unit circle,
where its likelihood is nonsense, and end in a model that explodes.
"""

from typing import Any

import numpy as np

from armaid._arguments import optional

_arima = optional("statsmodels.tsa.arima.model")

_LARGEST_MODULUS = 1 - 1e-6  # of an inverse root


class ChosenLagsArima(_arima.ARIMA):  # type: ignore[misc,name-defined]
    """Searches over the AR coefficients themselves, and draws their roots in where it must."""

    def transform_params(self, unconstrained: Any) -> Any:
        params = super().transform_params(unconstrained)
        for places, lags in self._ar_parts():
            params[places] = _made_stationary(np.asarray(unconstrained)[places], lags)
        return params

    def untransform_params(self, constrained: Any) -> Any:
        others = np.array(constrained)
        for places, _ in self._ar_parts():
            others[places] = 0
        params = super().untransform_params(others)
        for places, _ in self._ar_parts():
            params[places] = np.asarray(constrained)[places]
        return params

    def _ar_parts(self) -> list[tuple[list[int], Any]]:
        """The places among the parameters and the lags, of the ordinary and the seasonal part."""
        parts = []
        for prefix in "ar.L", "ar.S.L":
            places = [i for i, name in enumerate(self.param_names) if name.startswith(prefix)]
            lags = np.array([int(self.param_names[i].removeprefix(prefix)) for i in places])
            if places:
                parts.append((places, lags // np.gcd.reduce(lags)))
        return parts


def _made_stationary(phi: Any, lags: Any) -> Any:
    """Scaling φ[k] by c^k scales each inverse root by c, and keeps the zeros."""
    polynomial = np.zeros(lags[-1] + 1)
    polynomial[0] = 1
    polynomial[lags] = -phi.real
    modulus = np.abs(np.roots(polynomial)).max()
    return phi if modulus < _LARGEST_MODULUS else phi * (_LARGEST_MODULUS / modulus) ** lags
