"""The one way in: values, the time axis and frames."""
