"""The command line: a thin layer that the library never imports."""
