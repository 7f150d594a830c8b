"""The default number of threads follows the affinity mask and the quota of the control group."""

import os
import time

import pytest

from armaid import _core

V2, V1 = "sys/fs/cgroup", "sys/fs/cgroup/cpu"


def quota_v1(folder, quota):
    return {f"{folder}/cpu.cfs_quota_us": quota, f"{folder}/cpu.cfs_period_us": "100000"}


@pytest.mark.parametrize(
    ("groups", "files", "cores"),
    [
        ("0::/", {f"{V2}/cpu.max": "max 100000"}, None),
        ("0::/", {f"{V2}/cpu.max": "150000 100000"}, 2),
        ("0::/a/b", {f"{V2}/a/b/cpu.max": "max 100000", f"{V2}/a/cpu.max": "300000 100000"}, 3),
        ("0::/a/b", {f"{V2}/a/b/cpu.max": "20000 100000", f"{V2}/a/cpu.max": "300000 100000"}, 1),
        ("0::/a/b", {f"{V2}/a/c/cpu.max": "100000 100000"}, None),
        (
            "5:cpuset:/c\n4:cpu,cpuacct:/a/b\n0::/",
            quota_v1(f"{V1}/a/b", "-1") | quota_v1(f"{V1}/a", "400000") | quota_v1(f"{V1}/c", "1"),
            4,
        ),
        ("4:cpu:/docker/unseen", quota_v1(V1, "500000"), 5),
        ("", {}, None),
    ],
)
def test_the_least_quota_of_the_group_and_its_parents(groups, files, cores, tmp_path):
    for name, text in (files | {"proc/self/cgroup": groups}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert _core.quota_cores(str(tmp_path)) == cores


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="needs an affinity mask")
def test_a_limit_that_changes_after_import(monkeypatch):
    monkeypatch.delenv("ARMAID_THREADS", raising=False)
    mask, before = os.sched_getaffinity(0), _core.thread_count(0)
    if before == 1:
        pytest.skip("needs two cores")
    try:
        os.sched_setaffinity(0, {min(mask)})
        time.sleep(0.15)
        assert _core.thread_count(0) == 1
    finally:
        os.sched_setaffinity(0, mask)
    time.sleep(0.15)
    assert _core.thread_count(0) == before
