"""Fits and their forecasts."""
