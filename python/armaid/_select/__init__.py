"""The automatic choices, for one series or many."""
