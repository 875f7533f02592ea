"""Pictures to a video, through ffmpeg."""

from __future__ import annotations

import contextlib
import itertools
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

_EVEN = "pad=ceil(iw/2)*2:ceil(ih/2)*2,format=yuv420p"
_FILTERS = {".mp4": _EVEN, ".webm": _EVEN, ".gif": "split[a][b];[a]palettegen[p];[b][p]paletteuse"}


def check_video(path: Path) -> None:
    """Raises now what would otherwise be found only after the run."""
    if path.suffix.lower() not in _FILTERS:
        raise ValueError(f"A recording must end in one of {list(_FILTERS)}, but is {path}.")
    if shutil.which("ffmpeg") is None:
        raise FileNotFoundError("Recording needs ffmpeg, which is not on the PATH.")


def save_video(path: Path, pictures: Iterator[NDArray[np.uint8]], fps: float) -> None:
    """Writes RGB pictures of one size. An earlier file is replaced only by a whole one."""
    first = next(pictures)
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        draft = Path(folder, f"draft{path.suffix}").resolve()
        command = [
            *["ffmpeg", "-loglevel", "error", "-f", "rawvideo", "-pix_fmt", "rgb24"],
            *["-s", f"{first.shape[1]}x{first.shape[0]}", "-r", str(fps), "-i", "-"],
            *["-vf", _FILTERS[path.suffix.lower()], str(draft)],
        ]
        with subprocess.Popen(command, bufsize=0, stdin=subprocess.PIPE) as ffmpeg:
            assert ffmpeg.stdin
            with contextlib.suppress(BrokenPipeError):
                for picture in itertools.chain([first], pictures):
                    ffmpeg.stdin.write(picture.tobytes())
        if ffmpeg.returncode != 0:
            raise OSError(f"ffmpeg could not write {path}, as it says above.")
        draft.replace(path)
