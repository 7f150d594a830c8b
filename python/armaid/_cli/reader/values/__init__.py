"""From cells to numbers and times."""
