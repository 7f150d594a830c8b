"""Record the outputs of one build of armaid, and compare another's with them, bit for bit.

    cd bench
    PYTHONPATH=folder/with/the/release python -m same_results record before.pickle
    python -m same_results compare before.pickle

Record and compare on one machine, since the last bits depend on the SIMD level. `compare` also
opens the results that the recorded build pickled, and checks that they read the same.
"""

import argparse
import pickle
import sys
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from same_results.calls import Case, library_cases
from same_results.commands import command_cases
from same_results.fingerprints import Fingerprints, fingerprints

_DIFFERENCES_SHOWN = 20
_PICKLED_EVERY = 5  # keeps the record small, and still reaches every class of result


class Outcome(NamedTuple):
    fingerprints: Fingerprints
    pickled: bytes | None


def outcome_of(call: Callable[[], Any], keep_pickle: bool) -> Outcome:
    """What a call returns or raises, and what it warns of."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            result = call()
        except (ValueError, TypeError) as error:
            result = error
    found = fingerprints(result)
    found["warnings"] = repr([str(warning.message) for warning in caught])
    keep_pickle = keep_pickle and not isinstance(result, Exception)
    return Outcome(found, pickle.dumps(result) if keep_pickle else None)


def differences(before: Fingerprints, now: Fingerprints) -> Iterator[str]:
    """A result may gain parts, but may not lose or change one."""
    for path, old in before.items():
        new = now.get(path, "(absent)")
        if new != old:
            yield f"{path}: {old:.300} -> {new:.300}"


def record(cases: list[Case], path: Path) -> None:
    outcomes = {}
    for number, (name, call) in enumerate(cases):
        outcomes[name] = tuple(outcome_of(call, number % _PICKLED_EVERY == 0))
    path.write_bytes(pickle.dumps(outcomes))
    print(f"recorded {len(outcomes):,} cases")


def compare(cases: list[Case], path: Path) -> int:
    """The number of cases that differ."""
    outcomes = pickle.loads(path.read_bytes())
    changed = 0
    for name, call in cases:
        before = Outcome(*outcomes[name])
        found = list(differences(before.fingerprints, outcome_of(call, False).fingerprints))
        if before.pickled is not None:
            reopened = fingerprints(pickle.loads(before.pickled))
            reopened["warnings"] = before.fingerprints["warnings"]
            found += [f"unpickled {text}" for text in differences(before.fingerprints, reopened)]
        changed += bool(found)
        if found and changed <= _DIFFERENCES_SHOWN:
            print(f"{name}: {len(found)} parts differ, such as {found[0]}")
    print(f"{changed:,} of {len(cases):,} cases differ")
    return changed


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m same_results", description=__doc__)
    parser.add_argument("action", choices=("record", "compare"))
    parser.add_argument("record", type=Path)
    parser.add_argument("--only", nargs="+", default=[""], help="cases whose names start so")
    parser.add_argument("--files", nargs="+", default=[], type=Path, help="more for the command")
    options = parser.parse_args()
    every_case = [*library_cases(), *command_cases(options.files)]
    cases = [case for case in every_case if case[0].startswith(tuple(options.only))]
    if not cases:
        parser.error(f"no case starts with {options.only}")
    if options.action == "compare":
        return 1 if compare(cases, options.record) else 0
    record(cases, options.record)
    return 0


sys.exit(main())
