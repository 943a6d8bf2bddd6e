"""The caps on one kernel, and how many kernels this machine has room for."""

import math
import os
import sys
from pathlib import Path

import psutil

MEMORY_BYTES = 2 * 10**9
DISK_BYTES = 200 * 10**6
FILES = 5000
PROCESSES = 32

# What the grader itself holds open: for each kernel its sockets and event loop, and then the rest.
_OPEN_FILES_A_KERNEL = 40
_OPEN_FILES_BESIDES = 64
_CGROUPS = Path("/sys/fs/cgroup")


def workers() -> int:
    """How many notebooks can run at once, even if each takes all that it may."""
    by_memory = _free_memory() / MEMORY_BYTES
    by_open_files = (_most_open_files() - _OPEN_FILES_BESIDES) / _OPEN_FILES_A_KERNEL
    return max(1, int(min(_cores(), by_memory, by_open_files)))


def _cores() -> float:
    """The cores that we may use. A container may see many, and have the time of only a few."""
    if sys.platform == "linux":
        cores: float = len(os.sched_getaffinity(0))
    else:
        cores = os.cpu_count() or 1
    for group in _control_groups():
        first_version = _numbers(group / "cpu/cpu.cfs_quota_us", group / "cpu/cpu.cfs_period_us")
        quota = _numbers(group / "cpu.max") or first_version
        if len(quota) == 2:
            allowed_time, period = quota
            cores = min(cores, allowed_time / period)
    return cores


def _free_memory() -> float:
    free = psutil.virtual_memory().available
    for group in _control_groups():
        caps = _numbers(group / "memory.max", group / "memory/memory.limit_in_bytes")
        free = min([free, *caps])
    return free


def _most_open_files() -> float:
    if sys.platform == "win32":
        return math.inf
    import resource

    limit, _ = resource.getrlimit(resource.RLIMIT_NOFILE)
    return math.inf if limit == resource.RLIM_INFINITY else limit


def _control_groups() -> list[Path]:
    """The folders in which Linux keeps the quotas on this process. Each parent's applies too."""
    groups = [_CGROUPS]
    membership = Path("/proc/self/cgroup")
    if membership.exists():
        own_group = membership.read_text("utf-8").partition("0::")[2].strip()
        for name in filter(None, own_group.split("/")):
            groups.append(groups[-1] / name)
    return groups


def _numbers(*files: Path) -> list[int]:
    """The numbers in any of the files that exist. "max" and -1 mean no limit, and are left out."""
    words = [word for file in files if file.is_file() for word in file.read_text("utf-8").split()]
    return [int(word) for word in words if word.isdecimal()]
