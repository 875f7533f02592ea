"""Cortex's creatures and senses as Gymnasium environments."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

import gymnasium
from gymnasium.envs.registration import EnvSpec

from ._command import LIBRARY
from ._errors import CortexError, ExperimentError, ProcessError
from .env import CortexEnv
from .vector import CortexVectorEnv

__all__ = [
    "CortexEnv",
    "CortexError",
    "CortexVectorEnv",
    "ExperimentError",
    "ProcessError",
    "make",
    "make_vec",
    "register",
]

_ENTRY_POINT = "cortex_gym:CortexEnv"
_VECTOR_ENTRY_POINT = "cortex_gym:CortexVectorEnv"
_TASKS = {"CartPole": "cartpole", "Dog": "dog", "FindSound": "find_sound"}


def make(path: str | os.PathLike[str], **options: Any) -> CortexEnv:
    """The environment that a TypeScript file exports. The options are those of `CortexEnv`."""
    env = CortexEnv(path, **options)
    arguments = {"path": str(Path(path).resolve()), **options}
    env.spec = EnvSpec("Cortex/File-v0", _ENTRY_POINT, kwargs=arguments)
    return env


def make_vec(path: str | os.PathLike[str], num_envs: int, **options: Any) -> CortexVectorEnv:
    """Many worlds of a file's environment. The options are those of `CortexVectorEnv`."""
    return CortexVectorEnv(path, num_envs, **options)


def register(id: str, path: str | os.PathLike[str], **options: Any) -> None:
    """Names a file's environment for `gymnasium.make` and `gymnasium.make_vec`."""
    arguments = {"path": str(Path(path).resolve()), **options}
    gymnasium.register(id, _ENTRY_POINT, vector_entry_point=_VECTOR_ENTRY_POINT, kwargs=arguments)


gymnasium.register("Cortex/File-v0", _ENTRY_POINT, vector_entry_point=_VECTOR_ENTRY_POINT)
for _name, _file in _TASKS.items():
    register(f"Cortex/{_name}-v0", LIBRARY / f"scripts/environments/{_file}.ts")
