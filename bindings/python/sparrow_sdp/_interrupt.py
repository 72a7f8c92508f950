"""Ctrl-C during a call.

Python runs a signal's handler only between its own instructions, so not until the library returns. But it writes the signal's
number to its wake-up descriptor at once. The library's other thread looks there, and cancels the call.
"""

import os
import signal
import threading

_pipe: tuple[int, int] | None = None
_interrupted = False
_displaced = -1


def watch() -> int | None:
    """Starts to watch, and gives the wake-up descriptor to restore; None on a thread that Ctrl-C would not interrupt."""
    global _pipe, _interrupted, _displaced
    if threading.current_thread() is not threading.main_thread() or not callable(signal.getsignal(signal.SIGINT)):
        return None
    if _pipe is None:
        _pipe = os.pipe()
        for end in _pipe:
            os.set_blocking(end, False)
    try:
        _displaced = signal.set_wakeup_fd(_pipe[1], warn_on_full_buffer=False)
    except ValueError:  # A subinterpreter gets no signals.
        return None
    if _displaced == _pipe[1]:  # An exception cut the last call short right here, and its signal is still in the pipe.
        _displaced = -1
        has_come()
    _interrupted = False
    return _displaced


def has_come() -> bool:
    """Whether Ctrl-C was pressed. An event loop whose descriptor we displaced still hears of every signal."""
    global _interrupted
    try:
        signals = os.read(_pipe[0], 4096) if _pipe else b""
        _interrupted |= signal.SIGINT in signals
        if _displaced >= 0:
            os.write(_displaced, signals)
    except OSError:  # No signal has come, or the loop has more than it can take.
        pass
    return _interrupted


def raise_if_dropped() -> None:
    """Python drops a KeyboardInterrupt that it raises inside a callback, such as the one that prints the log."""
    if has_come() and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        raise KeyboardInterrupt from None


def _forget_in_child() -> None:
    """A child that shared the pipe would take its parent's signals for its own."""
    global _pipe
    if _pipe is not None:
        inherited = signal.set_wakeup_fd(-1)
        signal.set_wakeup_fd(-1 if inherited == _pipe[1] else inherited)
        for end in _pipe:
            os.close(end)
        _pipe = None


os.register_at_fork(after_in_child=_forget_in_child)
