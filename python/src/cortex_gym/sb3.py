"""A vector of worlds for Stable-Baselines3, which has a vector interface of its own."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any

import numpy as np
from gymnasium import spaces
from gymnasium.vector import AutoresetMode
from numpy.typing import NDArray
from stable_baselines3.common import vec_env  # type: ignore[import-not-found, unused-ignore]

from ._worlds import Observation
from .vector import CortexVectorEnv

#: The least side of a picture that Stable-Baselines3's convolutional network can take.
MIN_PICTURE_SIDE = 36


def _suited(box: Any) -> spaces.Box:
    if box.dtype == np.uint8 and min(box.shape[:2]) >= MIN_PICTURE_SIDE:
        return spaces.Box(0, 255, box.shape, np.uint8)
    return spaces.Box(-np.inf, np.inf, box.shape, np.float32)


def _info_of(infos: dict[str, Any], world: int) -> dict[str, Any]:
    """One world's share of Gymnasium's batched infos."""
    return {
        key: infos[key][world] for key in infos if f"_{key}" in infos and infos[f"_{key}"][world]
    }


class CortexVecEnv(vec_env.VecEnv):  # type: ignore[misc, unused-ignore]
    """As `make_vec`. Pictures too small for the convolutional network become floats.

    Args:
        blank: Senses that read only zeros, to show how much a task depends on them.
    """

    def __init__(
        self, path: str | os.PathLike[str], num_envs: int, blank: Sequence[str] = (), **options: Any
    ) -> None:
        self.worlds = worlds = CortexVectorEnv(
            path, num_envs, autoreset_mode=AutoresetMode.SAME_STEP, **options
        )
        assert isinstance(worlds.single_observation_space, spaces.Dict)
        self._boxes = {key: _suited(box) for key, box in worlds.single_observation_space.items()}
        if unknown := [name for name in blank if name not in self._boxes]:
            worlds.close()
            raise ValueError(f"There is no sense {unknown[0]!r}. Choose from {list(self._boxes)}.")
        self._blank = {key for key in self._boxes if key in blank or key.split("/")[0] in blank}
        super().__init__(num_envs, spaces.Dict(dict(self._boxes)), worlds.single_action_space)

    def _seen(self, observation: Observation) -> Observation:
        seen = {key: observation[key].astype(box.dtype) for key, box in self._boxes.items()}
        for key in self._blank:
            seen[key][:] = 0
        return seen

    def reset(self) -> Observation:
        observations, infos = self.worlds.reset(seed=self._seeds, options=self._options[0])
        self.reset_infos = [_info_of(infos, i) for i in range(self.num_envs)]
        self._reset_seeds()
        self._reset_options()
        return self._seen(observations)

    def step_async(self, actions: NDArray[np.float32]) -> None:
        self._actions = actions

    def step_wait(self) -> tuple[Observation, NDArray[Any], NDArray[Any], list[dict[str, Any]]]:
        observations, rewards, terminated, truncated, batched = self.worlds.step(self._actions)
        ended = terminated | truncated
        infos = [
            _info_of(batched.get("final_info", {}) if ended[i] else batched, i)
            for i in range(self.num_envs)
        ]
        for i in np.flatnonzero(ended):
            infos[i]["terminal_observation"] = self._seen(batched["final_obs"][i])
            infos[i]["TimeLimit.truncated"] = not terminated[i]
        return self._seen(observations), rewards.astype(np.float32), ended, infos

    def close(self) -> None:
        self.worlds.close()

    def get_images(self) -> Any:
        return self.worlds.render()

    def get_attr(self, attr_name: str, indices: Any = None) -> list[Any]:
        return [getattr(self.worlds, attr_name) for _ in self._get_indices(indices)]

    def set_attr(self, attr_name: str, value: Any, indices: Any = None) -> None:
        raise AttributeError("The worlds live in Deno. Pass arguments to the file instead.")

    def env_method(self, method_name: str, *args: Any, indices: Any = None, **kwargs: Any) -> Any:
        raise AttributeError("The worlds live in Deno, and have no Python methods.")

    def env_is_wrapped(self, wrapper_class: Any, indices: Any = None) -> list[bool]:
        return [False for _ in self._get_indices(indices)]
