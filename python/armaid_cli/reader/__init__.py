"""From a file as it was published to the values, times and ids in it. Start at files.py.

Each folder imports only from those before it:

    values   what one cell holds
    formats  bytes → rows of cells
    columns  a whole column of cells → an array
    table    where the table lies among the rows, and its header
    layout   which of its cells hold the values, the times and the ids

Each choice is made on a sample of the first rows. The rest is read a chunk at a time.
"""
