"""Tables from the ACF."""
