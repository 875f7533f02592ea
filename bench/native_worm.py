"""The peer's worm in native MuJoCo. Prints the microseconds that a frame takes.

Usage: native_worm.py FRAMES, with the model's XML on standard input.
"""

import math
import sys
import time

import mujoco  # type: ignore[import-untyped]
import numpy as np

PERIOD = 32


def main() -> None:
    frames = int(sys.argv[1])
    model = mujoco.MjModel.from_xml_string(sys.stdin.read())
    data = mujoco.MjData(model)
    # Worked out beforehand, so that little of the time is Python's.
    controls = [
        np.array(
            [
                (0.3 if j else 0.8) * math.sin((index - 8 * j) * 2 * math.pi / PERIOD)
                for j in range(4)
            ]
        )
        for index in range(PERIOD)
    ]
    ctrl, qpos, sensordata = data.ctrl, data.qpos, data.sensordata
    total = start = 0.0
    # The first half warms up.
    for index in range(2 * frames):
        if index == frames:
            start = time.perf_counter()
        ctrl[:] = controls[index % PERIOD]
        mujoco.mj_step(model, data)
        total += sensordata.sum() + qpos.sum()
    seconds = time.perf_counter() - start
    if not math.isfinite(total):
        sys.exit("MuJoCo's worm blew up.")
    print(mujoco.__version__, 1e6 * seconds / frames)


if __name__ == "__main__":
    main()
