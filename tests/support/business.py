"""Series as planners hold them. Each comes with the course that it follows without noise."""

import numpy as np
import pandas as pd

WEEK = np.array([1, 0.9, 0.9, 0.95, 1.2, 1.4, 0.6])


def dated(values, freq="MS", start="2012-01-01"):
    return pd.Series(
        np.asarray(values, float), pd.date_range(start, periods=len(values), freq=freq)
    )


def with_noise(course, rng, share=0.04):
    return course * (1 + share * rng.normal(size=len(course)))


def seasonal_course(size, period):
    t = np.arange(size)
    return (200 + 6 * t / period) * (1 + 0.25 * np.cos(2 * np.pi * t / period))


def shop_course(days, sunday=0.6):
    return pd.Series(500 * np.append(WEEK[:6], sunday)[days.dayofweek], days)


def notes_of(forecast):
    return " ".join(forecast.notes)
