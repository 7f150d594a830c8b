"""Several series at once: what `armaid.vector` exports."""
