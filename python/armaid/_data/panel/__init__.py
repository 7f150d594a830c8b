"""Many series: from arrays, lists, dicts and frames to one ragged array."""
