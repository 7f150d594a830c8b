"""Running the command in this process, under any release."""

import runpy
import sys
from unittest.mock import patch


def run_command(*arguments: str) -> int:
    """Run `python -m armaid`, whose path all releases share, and return its exit status."""
    with patch.object(sys, "argv", ["armaid", *arguments]):
        try:
            runpy.run_module("armaid", run_name="__main__")
        except SystemExit as ending:
            return ending.code
    return 0
