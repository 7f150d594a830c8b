"""From whole columns of cells to arrays of numbers, labels and times."""
