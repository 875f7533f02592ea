"""What the `train` and `play` commands share."""

from __future__ import annotations

import argparse
import importlib.util
import sys
from collections.abc import Callable

from ._errors import CortexError

#: Scoring and playing use seeds from here on, far from those of training.
TEST_SEED = 1_000_000_000
#: An episode that is scored or played is cut here, in case its task has no end.
MAX_EPISODE_STEPS = 10_000


def positive(text: str) -> int:
    """A whole number above 0, which may be written as 2e5."""
    number = float(text)
    if not number.is_integer() or number < 1:
        raise argparse.ArgumentTypeError(f"must be a whole number, 1 or more, but is {text}")
    return int(number)


def describe(figures: dict[str, float]) -> str:
    return ", ".join(f"{name} {value:.2f}" for name, value in figures.items())


def run(parser: argparse.ArgumentParser, command: Callable[[argparse.Namespace], None]) -> None:
    """Runs a command, and turns an error that a user can mend into one message."""
    flags = parser.parse_args()
    if importlib.util.find_spec("stable_baselines3") is None:
        sys.exit('This needs Stable-Baselines3. Install it with: pip install "./python[train]"')
    try:
        command(flags)
    except (CortexError, OSError, ValueError) as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit(130)
