"""The one parser of dates, for the library and the command: `parse_text` and `parse_numbers`."""
