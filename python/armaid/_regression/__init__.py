"""Tables and tests from lag regressions."""
