"""Shows that a change leaves every result as it was, bit for bit. See `__main__.py`."""
