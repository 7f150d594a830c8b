"""The stationary ARMA model."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from armaid import _core
from armaid._arguments import (
    MAX_LAG,
    MAX_MODEL_DEGREE,
    MAX_VALUES,
    Array,
    real,
    require_room,
    sampling_rate,
    thread_request,
    whole,
)
from armaid._data.values import as_array
from armaid._present.display import Section
from armaid._present.result import Result, frozen, unstored

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_POLYNOMIALS = ("ar", "ma", "seasonal_ar", "seasonal_ma")
_NO_COEFFICIENTS = frozen(np.zeros(0))
_LARGEST_COEFFICIENT = 1e100  # so that products of them stay finite
_LONGEST_SUM = 512  # lags; the MA part of a sum costs their cube


def as_coefficients(values: ArrayLike, name: str) -> Array:
    array = np.atleast_1d(as_array(values, name)).astype(np.float64)
    if array.ndim != 1 or not (np.abs(array) < _LARGEST_COEFFICIENT).all():
        raise ValueError(
            f"{name}={values!r:.80} must be a flat list of finite coefficients below 1e100."
        )
    return frozen(array)  # type: ignore[no-any-return]


def lag_names(degrees: Iterable[int]) -> list[str]:
    """Return the names of the coefficients, given p, q, P and Q."""
    parts = zip(("ar", "ma", "sar", "sma"), degrees, strict=True)
    return [f"{part}{lag}" for part, last in parts for lag in range(1, last + 1)]


class Arma(Result):
    """A stationary, possibly seasonal, ARMA process.

    Signs follow R and statsmodels: with x measured from `mean`,
    x[t] = Σ ar[i] x[t−i] + e[t] + Σ ma[j] e[t−j], and var e = `sigma2`. The seasonal polynomials,
    in lags of `period`, multiply the regular ones. ``a + b`` is the sum of independent processes.

    Examples
    --------
    >>> Arma(ar=[0.5], ma=[0.25]).psi(4)
    array([1.    , 0.75  , 0.375 , 0.1875])
    """

    ar: Array
    ma: Array
    seasonal_ar: Array
    seasonal_ma: Array
    period: int | None
    sigma2: float
    mean: float
    _differences: tuple[int, int] = unstored((0, 0))  # d and D, if it describes a fit's differences

    def __init__(
        self,
        ar: ArrayLike = (),
        ma: ArrayLike = (),
        seasonal_ar: ArrayLike = (),
        seasonal_ma: ArrayLike = (),
        period: int | None = None,
        sigma2: float = 1.0,
        mean: float = 0.0,
    ) -> None:
        given = zip(_POLYNOMIALS, (ar, ma, seasonal_ar, seasonal_ma), strict=True)
        vars(self).update(
            {name: as_coefficients(values, name) for name, values in given},
            period=None if period is None else whole(period, "period", 1, MAX_MODEL_DEGREE),
            sigma2=real(sigma2, "sigma2"),
            mean=real(mean, "mean"),
        )
        if self.sigma2 <= 0:
            raise ValueError(
                f"sigma2={sigma2} must be positive; pass the variance of the innovations."
            )
        if (self.seasonal_ar.size or self.seasonal_ma.size) and (self.period or 0) < 2:
            raise ValueError(
                f"period={period} does not suit seasonal coefficients; pass period=2 or more."
            )
        if (degree := _core.degree(self)) > MAX_MODEL_DEGREE:
            raise ValueError(
                f"The model reaches lag {degree}, past the limit of {MAX_MODEL_DEGREE:,};"
                " shorten it."
            )
        for name in ("ar", "seasonal_ar"):
            values = getattr(self, name)
            if not _core.is_stationary(values):
                raise ValueError(
                    f"{name}={values.tolist()} is not stationary: its polynomial has a root on or "
                    "inside the unit circle; check the signs, or model the differenced series."
                )

    @classmethod
    def _trusted(cls, found: _core.ArmaRecord, d: int = 0, D: int = 0) -> Arma:
        """Build it from the core's record without checks, since an exact fit has sigma2 = 0."""
        model = object.__new__(cls)
        fields = vars(model)
        for name, value in zip(found._fields, found):  # noqa: B905 (a keyword makes zip slow)
            if type(value) is list:
                value = frozen(np.array(value)) if value else _NO_COEFFICIENTS
            fields[name] = value
        if d or D:
            fields["_differences"] = d, D
        return model

    @classmethod
    def _of_autoregression(cls, ar: Array, sigma2: float, mean: float) -> Arma:
        """Build an AR model unchecked, since rounding can make a sharp one seem explosive."""
        model = cls(mean=mean)
        vars(model).update(ar=ar, sigma2=sigma2)
        return model

    @classmethod
    def from_box_jenkins(
        cls,
        phi: ArrayLike = (),
        theta: ArrayLike = (),
        *,
        seasonal_phi: ArrayLike = (),
        seasonal_theta: ArrayLike = (),
        period: int | None = None,
        sigma2: float = 1.0,
        mean: float = 0.0,
    ) -> Arma:
        """With the papers' signs: x[t] − Σ phi[i] x[t−i] = e[t] − Σ theta[j] e[t−j]."""
        # Subtracting from 0 leaves no negative zeros to be printed.
        ma = 0 - as_coefficients(theta, "theta")
        seasonal_ma = 0 - as_coefficients(seasonal_theta, "seasonal_theta")
        return cls(phi, ma, seasonal_phi, seasonal_ma, period, sigma2, mean)

    @property
    def ar_roots(self) -> NDArray[np.complex128]:
        """The roots in B of the whole AR polynomial, the nearest to the unit circle first."""
        return self._roots(-self.ar, -self.seasonal_ar)

    @property
    def ma_roots(self) -> NDArray[np.complex128]:
        """The same of the MA polynomial, which is invertible if all lie outside the unit circle."""
        return self._roots(self.ma, self.seasonal_ma)

    def _roots(self, regular: Array, seasonal: Array) -> NDArray[np.complex128]:
        # The inverse roots are those of a monic polynomial, which no tiny coefficient overflows.
        of_regular = np.roots([1, *regular]).astype(np.complex128)
        of_seasonal = np.roots([1, *seasonal]).astype(np.complex128)
        s = self.period or 1  # each root in B^s gives s roots in B
        roots_of_unity = np.exp(2j * np.pi * np.arange(s) / s)
        inverse = np.append(of_regular, np.outer(of_seasonal ** (1 / s), roots_of_unity))
        roots: NDArray[np.complex128] = 1 / inverse[np.abs(inverse) > 1e-300]  # others overflow
        return roots[np.argsort(np.abs(roots), kind="stable")]

    def psi(self, n: int) -> Array:
        """The first `n` weights of x[t] = Σ ψ[j] e[t−j], from ψ[0] = 1."""
        return _core.psi_weights(self, whole(n, "n", 0, MAX_LAG))

    def spectrum(self, freq: ArrayLike, *, fs: float | None = None) -> Array:
        """Return the two-sided spectral density σ² |ma|² / |ar|², which integrates to the variance.

        Parameters
        ----------
        freq : array_like
            The frequencies in cycles a step, or in hertz given `fs`.
        fs : float, optional
            The samples a second. The density is then per hertz, over (−fs/2, fs/2).

        Returns
        -------
        ndarray
            It is shaped like `freq`.
        """
        flat = as_coefficients(np.ravel(freq), "freq")
        rate = sampling_rate(fs) or 1
        density = _core.spectrum(self, flat / rate) / rate
        return density.reshape(np.shape(freq))[()]

    def plot(self, ax: Axes | None = None, *, fs: float | None = None) -> Axes:
        """Draw the spectrum on a logarithmic scale.

        Parameters
        ----------
        ax : Axes, optional
            Where to draw. By default it is in a new figure.
        fs : float, optional
            The samples a second, for an axis in hertz.

        Returns
        -------
        Axes
            What was drawn on.
        """
        from armaid._correlation.drawing import draw_model

        return draw_model(ax, self, sampling_rate(fs))

    def simulate(
        self, n: int, size: int | None = None, seed: Any = None, *, threads: int | None = None
    ) -> Array:
        """A Gaussian path of length `n`, or `size` paths as rows, stationary from the first value.

        `seed` is anything that ``numpy.random.default_rng`` takes.
        """
        n = whole(n, "n", 1, MAX_VALUES)
        request = thread_request(threads)
        shape = (n,) if size is None else (whole(size, "size", 1, MAX_VALUES), n)
        require_room(n * (size or 1), "The simulation")
        paths = np.random.default_rng(seed).standard_normal(shape)
        _core.simulate(self, paths, n, request)
        return paths

    def __add__(self, other: Arma) -> Arma:
        if not isinstance(other, Arma):
            return NotImplemented
        whole(_core.degree(self) + _core.degree(other), "the sum's last lag", 0, _LONGEST_SUM)
        return Arma._trusted(_core.sum_of(self, other))

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle `_differences` too. It is no field, so that JSON and `replace` ignore it."""
        restore, (name, version, _) = super().__reduce__()
        return restore, (name, version, dict(vars(self)))

    def _frame_columns(self) -> dict[Any, Any]:
        polynomials = [getattr(self, name) for name in _POLYNOMIALS]
        return {"value": np.hstack([*polynomials, self.mean, self.sigma2])}

    def _frame_labels(self) -> dict[str, Any]:
        degrees = [len(getattr(self, name)) for name in _POLYNOMIALS]
        return {"name": [*lag_names(degrees), "mean", "sigma2"]}

    def _key(self) -> tuple[Any, ...]:
        polynomials = (tuple(getattr(self, name)) for name in _POLYNOMIALS)
        return *polynomials, self.period, self.sigma2, self.mean

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Arma) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _sections(self) -> list[Section]:
        polynomials = {name: getattr(self, name).tolist() for name in _POLYNOMIALS}
        fields = self._fields() | polynomials
        parts = [f"{name}={value}" for name, value in fields.items() if value not in ([], None)]
        return [Section(f"Arma({', '.join(parts)})")]
