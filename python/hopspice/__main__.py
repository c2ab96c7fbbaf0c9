"""Starts the command that pip installed beside the library."""

import os
import signal
import sys
from pathlib import Path


def main() -> None:
    own = Path(__file__).with_name("hopspice")
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # which Python ignores
    os.execvp(own if own.exists() else "hopspice", ["hopspice", *sys.argv[1:]])


if __name__ == "__main__":
    main()
