"""One world as a `gymnasium.Env`."""

from __future__ import annotations

import os
from typing import Any

import gymnasium
import numpy as np
from numpy.typing import NDArray

from ._checks import RENDER_MODES, checked_actions, experiment_of
from ._worlds import Observation, Results, Worlds


class CortexEnv(gymnasium.Env[Observation, NDArray[np.float32]]):
    """The environment that a TypeScript file exports, run by a Deno process of its own.

    A pickled copy has no episode, and starts its own process at its first `reset`.

    Args:
        path: A file that ends in `export default environment({…})`.
        render_mode: `"rgb_array"`, or `"human"` for the live viewer in a browser.
        **options: `permissions`, a list of more flags for Deno; `timeout` (60) and
            `startup_timeout` (300) in seconds, or None. Any others are the argument of the
            file's default export, which must then be a function.
    """

    metadata: dict[str, Any] = {"render_modes": RENDER_MODES}  # noqa: RUF012

    def __init__(
        self, path: str | os.PathLike[str], render_mode: str | None = None, **options: Any
    ) -> None:
        self._worlds = Worlds(experiment_of(path, render_mode, **options), 1, 1)
        self.render_mode = render_mode
        self.metadata = self.metadata | {"render_fps": self._worlds.fps}
        self.action_space = self._worlds.action_space
        self.observation_space = self._worlds.observation_space
        #: The motor or muscle that each number of an action sets.
        self.action_names = self._worlds.action_names

    @property
    def viewer_url(self) -> str | None:
        """The live viewer's address, once a frame has been shown."""
        return self._worlds.viewer_url

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, dict[str, Any]]:
        """Starts an episode. `options` is the second argument of the file's `world`."""
        super().reset(seed=seed)
        results = self._worlds.reset({0: seed}, options)
        return self._observed(results), results.infos.get(0, {})

    def step(
        self, action: NDArray[np.float32]
    ) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        """Advances one frame. Values beyond ±1 are clipped."""
        rows = checked_actions(action, (len(self.action_names),), self.action_names)
        results = self._worlds.advance(rows, {})
        return (
            self._observed(results),
            float(results.rewards[0]),
            bool(results.terminated[0]),
            bool(results.truncated[0]),
            results.infos.get(0, {}),
        )

    def _observed(self, results: Results) -> Observation:
        if self.render_mode == "human":
            self._worlds.show()
        return {key: rows[0] for key, rows in results.observations.items()}

    def render(self) -> Any:
        """In `rgb_array` mode, the picture as height × width × 3 bytes."""
        if self.render_mode is None:
            gymnasium.logger.warn('Nothing is rendered. Pass render_mode="rgb_array" to make.')
        return self._worlds.render(0) if self.render_mode == "rgb_array" else None

    def close(self) -> None:
        """Ends the Deno process."""
        self._worlds.close()
