"""Bundled series."""

from pathlib import Path
from typing import Literal

import numpy as np

from armaid._arguments import Array, choice

# In thousandths. D. C. Hamilton and D. G. Watts (1978), "Interpreting partial autocorrelation
# functions of seasonal time series models", Biometrika, Table 1; data from General Foods.
_CAFFEINE = """
429 443 451 455 440 433 423 412 411 426
436 441 446 443 437 426 427 431 436 432
433 424 420 416 405 408 414 417 400 404
396 393 389 409 409 413 403 402 389 392
383 389 386 395 400 412 411 414 412 404
401 406 407 410 410 409 407 407 402 409
403 398 397 396 392 391 395 391 387 389
399 396 392 391 388 395 405 414 425 433
423 417 432 430 418 420 418 404 403 418
419 417 418 420 417 421 422 428 429 428
421 422 412 405 405 411 407 411 413 409
405 408 402 398 396 392 391 399 407 406
393 387 386 383 389 393 396 387 380 359
361 375 399 406 417 421 407 384 393 410
409 413 410 398 382 381 376 389 395 397
401 404 401 393 401 399 400 402 399 397
398 399 388 389 379 384 394 402 395 398
391 375 375 393 394 389 391 385
"""

PERIODS = {"caffeine": 5, "co2": 12, "nile": 1}
# With their dates and their credit.
FILES = {name: Path(__file__).with_name(f"{name}.csv") for name in ("co2", "nile")}


def example(name: Literal["caffeine", "co2", "nile"] = "caffeine") -> Array:
    """A bundled series.

    "caffeine" is 178 levels in instant coffee, from a process of period 5. "co2" is the monthly
    mean of carbon dioxide at Mauna Loa in ppm, from 1965 to 2001 (Keeling and Whorf 2004).
    "nile" is the yearly flow of the Nile at Aswan from 1871 to 1970 (Cobb 1978).

    Examples
    --------
    >>> example("caffeine")[:3]
    array([0.429, 0.443, 0.451])
    >>> example("co2").shape
    (444,)
    """
    choice(name, "name", PERIODS)
    if name in FILES:
        return np.loadtxt(FILES[name], delimiter=",", usecols=1, comments=("#", "month", "year"))
    return np.array(_CAFFEINE.split(), dtype=np.float64) / 1000
