"""The automatic choice of one model."""
