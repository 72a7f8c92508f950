"""The C library, and the types of its header sparrow_sdp.h, field for field."""

import ctypes
import os
import sys
import threading
from ctypes import POINTER, c_char_p, c_double, c_int, c_int32, c_int64, c_size_t, c_void_p

COMPLEX, ROW_MAJOR, TRUE, FALSE = 1, 2, 4, 8
ANSWER, DOUBTFUL, BAD_INPUT, CANCELLED, FAILED = range(5)
MOST_AXES = 3

Stop = ctypes.CFUNCTYPE(c_int, c_void_p)
Log = ctypes.CFUNCTYPE(None, c_void_p, c_char_p)


class Value(ctypes.Structure):
    _fields_ = (
        ("name", c_char_p),
        ("text", c_char_p),
        ("number", c_double),
        ("flags", c_int32),
        ("rank", c_int32),
        ("shape", c_int64 * MOST_AXES),
        ("values", c_void_p),
        ("column_starts", c_void_p),
        ("row_indices", c_void_p),
    )


class Hooks(ctypes.Structure):
    _fields_ = (("stop", Stop), ("log", Log), ("context", c_void_p))


class Result(ctypes.Structure):
    _fields_ = (
        ("status", c_int32),
        ("array_count", c_int32),
        ("arrays", POINTER(Value)),
        ("json", c_char_p),
        ("warnings", c_char_p),
        ("error", c_char_p),
    )


_FOLDER = os.path.join(os.path.dirname(os.path.abspath(__file__)), "lib")
_NAME = "libsparrow_sdp.dylib" if sys.platform == "darwin" else "libsparrow_sdp.so"

_loading = threading.Lock()
_library: ctypes.CDLL | None = None
_parent_has_loaded = False


def library() -> ctypes.CDLL:
    """The library, which is loaded at the first call."""
    global _library
    with _loading:
        if _library is None:
            _library = _load_copy() if _parent_has_loaded else _load(_FOLDER)
        return _library


def _load(folder: str) -> ctypes.CDLL:
    loaded = ctypes.CDLL(os.path.join(folder, _NAME))
    loaded.sparrow_run.argtypes = (c_char_p, POINTER(Value), c_size_t, POINTER(Hooks))
    loaded.sparrow_run.restype = POINTER(Result)
    loaded.sparrow_free.argtypes = (POINTER(Result),)
    loaded.sparrow_free.restype = None
    loaded.sparrow_version.restype = c_char_p
    loaded.sparrow_version()  # Makes it choose and load its engine.
    return loaded


def _load_copy() -> ctypes.CDLL:
    """A fork loses the engine's threads, and the child would wait for them for ever. A copy of the files starts afresh."""
    import shutil
    import tempfile

    with tempfile.TemporaryDirectory() as folder:
        return _load(shutil.copytree(_FOLDER, os.path.join(folder, "lib")))


def _forget_in_child() -> None:
    global _loading, _library, _parent_has_loaded
    _parent_has_loaded |= _library is not None or _loading.locked()
    _loading, _library = threading.Lock(), None


os.register_at_fork(after_in_child=_forget_in_child)
