"""How many examples a property test tries. ARMAID_EXAMPLES asks for more."""

import os

from hypothesis import settings

quick = settings(
    max_examples=int(os.environ.get("ARMAID_EXAMPLES", 60)),
    deadline=None,
    derandomize=True,
    database=None,
)
