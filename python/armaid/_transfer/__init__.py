"""Inputs that act through transfer functions: their weights, tables and fitted forms."""
