"""Dates as people write them, in text or as numbers. Files and labels are read alike."""
