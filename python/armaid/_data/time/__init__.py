"""Times as ticks, their calendars and zones, and the time axis that results keep."""
