"""Where the table lies among the cells, and what its columns hold."""
