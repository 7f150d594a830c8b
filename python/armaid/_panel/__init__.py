"""Identifying, forecasting and backtesting many series in one call."""
