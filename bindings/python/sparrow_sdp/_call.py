"""One call of the C library: arguments in, and a result, warnings or an exception out."""

import functools
import json
import keyword
import signal
import warnings
from collections.abc import Iterable
from typing import Any

from . import _abi, _interrupt, _values
from .results import Record, Result


class SparrowWarning(UserWarning):
    """Something was assumed, or the answer is in doubt. The result's ``warnings`` has the same sentences."""


def run(command: str, kind: type[Result], arguments: Iterable[tuple[str, object]], warns: bool = True) -> Any:
    """Gives a result of this kind, or a list of them for a batch. An argument that is None is left out."""
    given = [(name, value) for name, value in arguments if value is not None]
    values = (_abi.Value * len(given))()
    borrowed = [_values.describe(values[k], name, value) for k, (name, value) in enumerate(given)]
    library = _abi.library()
    pointers: list[Any] = []
    displaced = _interrupt.watch()
    try:
        # Python raises a waiting KeyboardInterrupt after a call, or on entering a function. So map() stores the pointer
        # without a call of Python's, and the descriptor is restored without a function.
        try:
            hooks = _PLAIN if displaced is None else _INTERRUPTIBLE
            pointers += map(library.sparrow_run, [command.encode()], [values], [len(borrowed)], [hooks])
        finally:
            if displaced is not None:
                try:
                    signal.set_wakeup_fd(displaced)
                finally:
                    _interrupt.raise_if_dropped()
        return _read(pointers[0].contents, kind, warns)
    finally:
        for pointer in pointers:
            library.sparrow_free(pointer)


def _read(outcome: _abi.Result, kind: type[Result], warns: bool) -> Result | list[Result]:
    if outcome.error:
        raise (ValueError if outcome.status == _abi.BAD_INPUT else RuntimeError)(outcome.error.decode())
    for message in outcome.warnings.decode().splitlines() if warns else ():
        warnings.warn(message, SparrowWarning, stacklevel=4)  # Past run() and the public function, to the user's line.
    parsed = _DECODER.decode(outcome.json.decode())
    if isinstance(parsed, list):
        return [kind(**vars(frame)) for frame in parsed]
    arrays = {array.name.decode(): _values.copy_of(array) for array in outcome.arrays[: outcome.array_count]}
    return kind(**vars(parsed), **arrays)


@functools.cache
def _snake_case(name: str) -> str:
    words = "".join("_" + letter.lower() if letter.isupper() else letter for letter in name)
    return words + "_" if keyword.iskeyword(words) else words


_DECODER = json.JSONDecoder(object_pairs_hook=lambda fields: Record(**{_snake_case(name): value for name, value in fields}))
_LOG = _abi.Log(lambda _, line: print(line.decode(), flush=True))
_PLAIN = _abi.Hooks(log=_LOG)
_INTERRUPTIBLE = _abi.Hooks(stop=_abi.Stop(lambda _: _interrupt.has_come()), log=_LOG)
