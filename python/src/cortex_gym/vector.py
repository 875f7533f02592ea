"""Many worlds as a `gymnasium.vector.VectorEnv`."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence
from typing import Any

import gymnasium
import numpy as np
from gymnasium.vector import AutoresetMode, VectorEnv
from gymnasium.vector.utils import batch_space
from numpy.typing import NDArray

from ._checks import RENDER_MODES, checked_actions, experiment_of
from ._worlds import Observation, Results, Worlds


def _cores() -> int:
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class CortexVectorEnv(VectorEnv[Observation, NDArray[np.float32], NDArray[Any]]):
    """Copies of a file's environment. Each gives what a single one would, bit for bit.

    Args:
        path: A file that ends in `export default environment({…})`.
        num_envs: How many worlds.
        render_mode: `"rgb_array"`, or `"human"` to show the first world in the live viewer.
        processes: How many Deno processes share the worlds. Default one for each core.
        autoreset_mode: Any of Gymnasium's three.
        **options: As for `CortexEnv`.
    """

    def __init__(
        self,
        path: str | os.PathLike[str],
        num_envs: int,
        render_mode: str | None = None,
        *,
        processes: int | None = None,
        autoreset_mode: AutoresetMode | str = AutoresetMode.NEXT_STEP,
        **options: Any,
    ) -> None:
        processes = _cores() if processes is None else processes
        for name, value in [("num_envs", num_envs), ("processes", processes)]:
            if not isinstance(value, int | np.integer) or value < 1:
                raise ValueError(f"{name} must be a whole number, 1 or more, but is {value!r}.")
        self.autoreset_mode = AutoresetMode(autoreset_mode)
        self.num_envs = count = int(num_envs)
        experiment = experiment_of(path, render_mode, **options)
        self._worlds = worlds = Worlds(experiment, count, min(int(processes), count))
        self._is_over = np.zeros(count, np.bool_)
        self.render_mode = render_mode
        self.metadata = {
            "render_modes": RENDER_MODES,
            "render_fps": worlds.fps,
            "autoreset_mode": self.autoreset_mode,
        }
        self.single_action_space = worlds.action_space
        self.single_observation_space = worlds.observation_space
        self.action_space = batch_space(worlds.action_space, count)
        self.observation_space = batch_space(worlds.observation_space, count)
        #: The motor or muscle that each number of a world's action sets.
        self.action_names = worlds.action_names

    def reset(
        self,
        *,
        seed: int | Sequence[int | None] | None = None,
        options: dict[str, Any] | None = None,
    ) -> tuple[Observation, dict[str, Any]]:
        """Resets all worlds, or those of `options["reset_mask"]`. World i gets `seed + i`."""
        count = self.num_envs
        if isinstance(seed, int | np.integer):
            super().reset(seed=int(seed))
            seed = range(seed, seed + count)
        seeds = [None] * count if seed is None else seed
        if len(seeds) != count:
            raise ValueError(f"There must be {count} seeds, but there are {len(seeds)}.")
        options = dict(options or {})
        mask = np.asarray(options.pop("reset_mask", np.ones(count, np.bool_)))
        if mask.shape != (count,) or mask.dtype != np.bool_:
            raise ValueError(f"reset_mask must be {count} booleans, but is {mask!r}.")
        results = self._worlds.reset({i: seeds[i] for i in range(count) if mask[i]}, options)
        self._is_over[mask] = False
        self.closed = False
        self._show()
        return results.observations, self._batched(results.infos)

    def step(
        self, actions: NDArray[np.float32]
    ) -> tuple[Observation, NDArray[Any], NDArray[Any], NDArray[Any], dict[str, Any]]:
        """Advances every world by one frame, and resets as `autoreset_mode` says."""
        names = self.action_names
        rows = checked_actions(actions, (self.num_envs, len(names)), names)
        over = np.flatnonzero(self._is_over).tolist()
        if over and self.autoreset_mode == AutoresetMode.DISABLED:
            raise gymnasium.error.ResetNeeded(
                f'The episodes of worlds {over} are over. Reset them with options["reset_mask"].'
            )
        results = self._worlds.advance(rows, dict.fromkeys(over))
        self._is_over = results.terminated | results.truncated
        if self.autoreset_mode == AutoresetMode.SAME_STEP and self._is_over.any():
            results = self._restarted(results)
        self._show()
        observations, rewards, terminated, truncated, infos = results
        return observations, rewards, terminated, truncated, self._batched(infos)

    def _restarted(self, last: Results) -> Results:
        """Resets the worlds that have just ended, and moves their last results into the infos."""
        over = np.flatnonzero(self._is_over).tolist()
        first = self._worlds.advance(None, dict.fromkeys(over))
        self._is_over[:] = False
        infos = dict(last.infos)
        for i in over:
            infos[i] = first.infos.get(i, {}) | {
                "final_obs": {key: rows[i].copy() for key, rows in last.observations.items()},
                "final_info": last.infos.get(i, {}),
            }
        return last._replace(observations=first.observations, infos=infos)

    def _batched(self, infos: dict[int, dict[str, Any]]) -> dict[str, Any]:
        batched: dict[str, Any] = {}
        for i, info in infos.items():
            batched = self._add_info(batched, info, i)
        return batched

    def _show(self) -> None:
        if self.render_mode == "human":
            self._worlds.show()

    def render(self) -> Any:
        """In `rgb_array` mode, a tuple of each world's picture."""
        if self.render_mode != "rgb_array":
            return None
        return tuple(self._worlds.render(i) for i in range(self.num_envs))

    def close_extras(self, **kwargs: Any) -> None:
        """Ends the Deno processes."""
        self._worlds.close()
