"""Checks on what callers pass in."""

from __future__ import annotations

import json
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._command import Experiment

RENDER_MODES = ["human", "rgb_array"]


def as_json(value: Any) -> Any:
    """`value` as JSON will carry it, NumPy's numbers and arrays too."""

    def convert(each: Any) -> Any:
        if isinstance(each, np.ndarray | np.generic):
            return each.tolist()
        if isinstance(each, os.PathLike):
            return os.fspath(each)
        raise TypeError(f"{each!r} cannot go to TypeScript. Pass numbers, text, lists and dicts.")

    return json.loads(json.dumps(value, default=convert, allow_nan=False))


def experiment_of(
    path: str | os.PathLike[str],
    render_mode: str | None,
    *,
    permissions: Sequence[str] = (),
    timeout: float | None = 60,
    startup_timeout: float | None = 300,
    **arguments: Any,
) -> Experiment:
    """Checks what `make` and `make_vec` were given."""
    file = Path(path).resolve()
    if not file.is_file():
        raise FileNotFoundError(f"There is no environment file {file}.")
    if render_mode not in (None, *RENDER_MODES):
        raise ValueError(f"render_mode must be None or in {RENDER_MODES}, but is {render_mode!r}.")
    if not all(flag.startswith(("--allow-", "--deny-")) for flag in permissions):
        raise ValueError(
            f'permissions must be a list such as ["--allow-read=/data"], but is {permissions!r}.'
        )
    flags = [*permissions, *(["--allow-net=127.0.0.1"] if render_mode == "human" else [])]
    return Experiment(file, Path.cwd(), as_json(arguments), flags, timeout, startup_timeout)


def checked_actions(
    actions: ArrayLike, shape: tuple[int, ...], names: list[str]
) -> NDArray[np.float64]:
    """One row for each world, if the actions have this shape and are finite."""
    array = np.asarray(actions, dtype=np.float64)
    if array.shape != shape:
        raise ValueError(
            f"The action must have shape {shape}, for {names}, but has shape {array.shape}."
        )
    rows = array.reshape(-1, len(names))
    if not np.isfinite(rows).all():
        world, i = np.argwhere(~np.isfinite(rows))[0]
        value = "NaN" if np.isnan(rows[world, i]) else rows[world, i]
        where = f" in world {world}" if len(shape) > 1 else ""
        raise ValueError(f"The action for {names[i]!r}{where} must be finite, but is {value}.")
    return rows


def seed_of(seed: int | None) -> int:
    """A seed that Cortex takes: the same if it has 32 bits, a hash if more, and random if none."""
    if seed is not None and (not isinstance(seed, int | np.integer) or seed < 0):
        raise ValueError(f"A seed must be a whole number, 0 or more, but is {seed!r}.")
    if seed is not None and seed < 2**32:
        return int(seed)
    return int(np.random.SeedSequence(seed).generate_state(1)[0])
