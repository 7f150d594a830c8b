"""The automatic forecast, which averages over models."""
