"""Many worlds of one experiment, spread over some processes."""

from __future__ import annotations

import math
import sys
import weakref
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray

from ._checks import as_json, seed_of
from ._command import Experiment
from ._errors import ExperimentError, ProcessError
from ._process import Process

Observation = dict[str, NDArray[Any]]
Request = tuple[dict[str, Any], bytes]


class Results(NamedTuple):
    """One row for each world, and the infos of those that have some."""

    observations: Observation
    rewards: NDArray[np.float64]
    terminated: NDArray[np.bool_]
    truncated: NDArray[np.bool_]
    infos: dict[int, dict[str, Any]]


def _with_floats(info: dict[str, Any]) -> dict[str, Any]:
    """JSON writes 2.0 as 2, and Gymnasium would then round the other worlds' values to match."""
    return {key: float(value) if type(value) is int else value for key, value in info.items()}


def _close_all(processes: list[Process], grace: float) -> None:
    while processes:
        processes.pop().close(grace)


class Worlds:
    """A pickled copy keeps the experiment but not its episodes, and starts at its first reset."""

    def __init__(self, experiment: Experiment, count: int, processes: int) -> None:
        self.experiment = experiment
        self.count = count
        edges = [count * i // processes for i in range(processes + 1)]
        self._shares = [range(edges[i], edges[i + 1]) for i in range(processes)]
        self._adopt()
        first = self._start()
        self.action_names: list[str] = first["names"]
        self.fps: float = first["fps"]
        self.action_space = spaces.Box(-1, 1, (len(self.action_names),), np.float32)
        self._boxes = {
            key: spaces.Box(0, 255, space["shape"], np.uint8)
            if space["dtype"] == "uint8"
            else spaces.Box(-np.inf, np.inf, space["shape"], np.float32)
            for key, space in sorted(first["spaces"].items())
        }
        self.observation_space: spaces.Space[Any] = spaces.Dict(dict(self._boxes))

    def _adopt(self) -> None:
        self._processes: list[Process] = []
        weakref.finalize(self, _close_all, self._processes, 0)

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "_processes"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._adopt()

    @property
    def pids(self) -> list[int]:
        return [process.pid for process in self._processes]

    @property
    def is_running(self) -> bool:
        return bool(self._processes) and all(process.is_open for process in self._processes)

    def _start(self) -> Any:
        self.close()
        experiment = self.experiment
        opening = {"op": "open", "arguments": experiment.arguments}
        requests = {i: (opening | {"count": len(s)}, b"") for i, s in enumerate(self._shares)}
        try:
            for _ in self._shares:
                self._processes.append(Process(experiment))
            replies = self._exchange(requests, experiment.startup_timeout)
        except BaseException:
            _close_all(self._processes, 0)
            raise
        self._offsets: list[dict[str, int]] = [header["offsets"] for header, _ in replies]
        self.viewer_url: str | None = None
        self._seeded: set[int] = set()
        return replies[0][0]

    def _exchange(
        self, requests: Mapping[int, Request], timeout: float | None
    ) -> list[tuple[Any, memoryview]]:
        """Sends to all before it waits for any, so that the processes work side by side."""
        if not self.is_running:
            raise ProcessError(
                f"{self.experiment.path.name} is not running: it was closed, copied, interrupted "
                "or has died. Call `reset` to start it again."
            )
        replies, errors = [], []
        try:
            for i, (header, payload) in requests.items():
                self._processes[i].send(header, payload, timeout)
            for i in requests:
                try:
                    replies.append(self._processes[i].receive(timeout))
                except ExperimentError as error:
                    errors.append(error)
        except BaseException:
            # A reply may be half read, as after Ctrl-C, and would be taken for the next.
            _close_all(self._processes, 0)
            raise
        if errors:
            raise errors[0]
        return replies

    def reset(self, seeds: Mapping[int, int | None], options: Mapping[str, Any] | None) -> Results:
        """Resets the worlds that have a key in `seeds`. The rest repeat their last results."""
        plain = as_json(dict(options or {}))
        if not self.is_running and len(seeds) == self.count:
            self._start()
        # A world that has never had a seed gets a random one, and after that its numbers go on.
        sent = {
            world: None if seed is None and world in self._seeded else seed_of(seed)
            for world, seed in seeds.items()
        }
        results = self.advance(None, sent, plain)
        self._seeded.update(seeds)
        return results

    def advance(
        self,
        actions: NDArray[np.float64] | None,
        seeds: Mapping[int, int | None],
        options: Mapping[str, Any] | None = None,
    ) -> Results:
        """Resets the worlds that have a key in `seeds`, and steps the rest if there are actions."""
        requests = {}
        for i, share in enumerate(self._shares):
            resets = {world - share.start: seed for world, seed in seeds.items() if world in share}
            payload = b"" if actions is None else actions[share.start : share.stop].tobytes()
            requests[i] = {"op": "advance", "resets": resets, "options": options or {}}, payload
        replies = self._exchange(requests, self.experiment.timeout)
        parts = [self._unpack(i, *reply) for i, reply in enumerate(replies)]
        if len(parts) == 1:
            return parts[0]
        return Results(
            {key: np.concatenate([p.observations[key] for p in parts]) for key in self._boxes},
            np.concatenate([part.rewards for part in parts]),
            np.concatenate([part.terminated for part in parts]),
            np.concatenate([part.truncated for part in parts]),
            {world: info for part in parts for world, info in part.infos.items()},
        )

    def _unpack(self, process: int, infos: dict[str, Any], block: memoryview) -> Results:
        share, offsets = self._shares[process], self._offsets[process]
        count = len(share)
        observations = {
            key: np.frombuffer(
                block, box.dtype, count * math.prod(box.shape), offsets[key]
            ).reshape(count, *box.shape)
            for key, box in self._boxes.items()
        }
        flags = np.frombuffer(block[-2 * count :], np.bool_)
        by_world = {share[int(i)]: _with_floats(info) for i, info in infos.items()}
        rewards = np.frombuffer(block, np.float64, count)
        return Results(observations, rewards, flags[:count], flags[count:], by_world)

    def render(self, world: int) -> NDArray[np.uint8]:
        """One world's picture, as height × width × RGB."""
        i = next(i for i, share in enumerate(self._shares) if world in share)
        request = {"op": "render", "world": world - self._shares[i].start}
        [(size, block)] = self._exchange({i: (request, b"")}, self.experiment.timeout)
        rgba = np.frombuffer(block, np.uint8).reshape(size["height"], size["width"], 4)
        return rgba[..., :3].copy()

    def show(self) -> None:
        """Shows the first world in the live viewer, which may pause for any length of time."""
        if self.viewer_url is None:
            [(reply, _)] = self._exchange({0: ({"op": "watch"}, b"")}, self.experiment.timeout)
            self.viewer_url = reply["url"]
            print(f"Open {self.viewer_url} to watch.", file=sys.stderr)
        self._exchange({0: ({"op": "show"}, b"")}, None)

    def close(self) -> None:
        _close_all(self._processes, 2)
