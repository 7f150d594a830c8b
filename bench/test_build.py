"""The CPU time of building the package, beside that of release 0.2.0."""

import os
import resource
import subprocess
import sys

from conftest import BENCH, RELEASES, report


def children_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def build_seconds(commit, folder):
    """What `pip wheel` and its compilers spend on a commit, with no compiler cache."""
    folder.mkdir()
    archive = subprocess.check_output(["git", "archive", commit], cwd=BENCH.parent)
    subprocess.run(["tar", "-x"], input=archive, cwd=folder, check=True)
    command = [sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "."]
    before = children_seconds()
    subprocess.run(command, cwd=folder, env=os.environ | {"CCACHE_DISABLE": "1"}, check=True)
    assert list(folder.glob("armaid-*.whl"))
    return children_seconds() - before


def test_build(tmp_path):
    ours = build_seconds("HEAD", tmp_path / "head")
    theirs = build_seconds(RELEASES["0.2.0"], tmp_path / "release")
    report(
        "Building the wheel, CPU time",
        f"{ours:.0f} s; {ours / theirs:.0%} of armaid 0.2.0's {theirs:.0f} s",
    )
