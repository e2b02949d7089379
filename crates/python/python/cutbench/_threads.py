"""What the native half asks, to decide whether Ctrl-C ends a call in another thread."""

import signal
import sys
import threading


def misses_ctrl_c() -> bool:
    """Whether Ctrl-C raises KeyboardInterrupt, but not in this thread.

    A program that has a handler of its own may want its solves to finish.
    """
    is_main = threading.current_thread() is threading.main_thread()
    return not is_main and signal.getsignal(signal.SIGINT) is signal.default_int_handler


def is_leaving() -> bool:
    """Whether the main thread is unwinding from a KeyboardInterrupt, or has died of one."""
    handled: object = sys._current_exceptions().get(threading.main_thread().ident or 0)
    if getattr(threading, "_SHUTTING_DOWN", False):
        handled = getattr(sys, "last_value", None)
    elif isinstance(handled, tuple):  # before Python 3.12
        handled = handled[1]
    return isinstance(handled, KeyboardInterrupt)
