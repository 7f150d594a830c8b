"""Lagged sums, the ACF and PACF, filters, and the processes that they describe."""
