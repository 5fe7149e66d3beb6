"""When a web process gives freed memory back to the system. Only glibc has these calls."""

import ctypes
import gc

import pyarrow as pa

_LIBC = ctypes.CDLL(None)
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _M_ARENA_MAX = -1, -3, -8  # from malloc.h


def keep_freed_memory() -> None:
    """Or a third of planning a flight goes on getting the same pages again, for each array."""
    if hasattr(_LIBC, "malloc_trim"):
        _LIBC.mallopt(_M_TRIM_THRESHOLD, 256 * 2**20)
        _LIBC.mallopt(_M_MMAP_THRESHOLD, 32 * 2**20)
        _LIBC.mallopt(_M_ARENA_MAX, 1)  # what a thread's own arena keeps cannot be given back


def give_memory_back() -> None:
    gc.collect()
    pa.default_memory_pool().release_unused()
    if hasattr(_LIBC, "malloc_trim"):
        _LIBC.malloc_trim(0)
