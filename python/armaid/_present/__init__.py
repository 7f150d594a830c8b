"""Results, tables, text, HTML, and drawing from plain arrays."""
