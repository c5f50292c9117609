"""Python runs this first in every process that a test starts, as conftest.py arranges."""

import atexit
import gc

gc.set_threshold(50_000, 50, 100)
atexit.register(gc.freeze)
