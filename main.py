"""Starts the window, or the command line when given a command."""

import multiprocessing
import sys


def main() -> int:
    from ui.cli import run

    return run(sys.argv[1:])


if __name__ == "__main__":
    multiprocessing.freeze_support()
    sys.exit(main())
