import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
from conftest import Write

import cortex_gym
from cortex_gym import ExperimentError, ProcessError

# The episode's starting place chooses what goes wrong in its first step.
FAULTS = """
senses: { ...spec.senses, list: (state) => Math.round(x(state)) === 1 && state.index ? [1, 2] : [1] },
reward: function pay(state) {
  const fault = Math.round(x(state));
  if (fault === 2) throw new RangeError("no money");
  if (fault === 3) (console.error("last words"), Deno.exit(9));
  if (fault === 4) for (console.log("looping");;);
  if (fault === 5) Deno.readTextFileSync("../secret");
  if (fault === 6) Deno.writeTextFileSync("note", "");
  console.log("chatter");
  Deno.stdout.writeSync(new Uint8Array(100000).fill(255));
  return 7;
}
"""
REST = np.zeros(1, np.float32)


def test_each_fault_gets_its_error_and_a_reset_recovers(
    write: Write, capsys: pytest.CaptureFixture[str]
) -> None:
    file = write(FAULTS)
    (file.parent.parent / "secret").write_text("")
    with cortex_gym.make(file, timeout=3) as env:
        with pytest.raises(ExperimentError, match="Call `reset` first"):
            env.step(REST)
        for start, kind, message in [
            (1, ExperimentError, r'"list" changed shape from float32 \[1\] to float32 \[2\]'),
            (2, ExperimentError, r"RangeError: no money\s+at .*pay.*block\.ts:\d+"),
            (5, ExperimentError, r"(?s)Requires read access.*permissions="),
            (6, ExperimentError, "Requires write access"),
            (3, ProcessError, r"died with exit code 9\. It last printed:\nlast words"),
            (4, ProcessError, "hung: it gave no answer in 3 s"),
        ]:
            env.reset(options={"start": start})
            with pytest.raises(kind, match=message):
                env.step(REST)
        with pytest.raises(ProcessError, match="Call `reset`"):
            env.step(REST)
        env.reset(options={"start": 0})
        with pytest.raises(ValueError, match=r"shape \(1,\), for \['slide'\], but has shape \(2,"):
            env.step(np.zeros(2, np.float32))
        with pytest.raises(ValueError, match="'slide' must be finite, but is NaN"):
            env.step(REST + np.nan)
        assert [env.step(REST)[1] for _ in range(3)] == [7, 7, 7]
    assert capsys.readouterr().out.count("chatter") == 3


def test_permissions_add_to_the_default(write: Write) -> None:
    file = write("""reward: () => Number(Deno.env.get("NO_COLOR")) +
        Deno.readTextFileSync("../data").length + Deno.readTextFileSync("own").length""")
    Path("../data").write_text("ab")
    Path("own").write_text("abcd")
    with cortex_gym.make(file, permissions=["--allow-read=../data", "--allow-env"]) as env:
        env.reset()
        assert env.step(REST)[1] == 7


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("export default { version: 99, reset() {} };", "Mismatched versions.* 99"),
        ("export const env = 1;", "must end in `export default environment"),
        ("export default (;", r"task\.ts:1"),
        ('import "./missing.ts";', r"missing\.ts"),
    ],
)
def test_a_bad_file_is_refused(tmp_path: Path, source: str, message: str) -> None:
    (tmp_path / "task.ts").write_text(source)
    with pytest.raises(cortex_gym.CortexError, match=message):
        cortex_gym.make(tmp_path / "task.ts")


def test_bad_options_are_refused(write: Write) -> None:
    with pytest.raises(FileNotFoundError, match=r"nothing\.ts"):
        cortex_gym.make("nothing.ts")
    with pytest.raises(ValueError, match="render_mode"):
        cortex_gym.make(write(), render_mode="ansi")
    with pytest.raises(ValueError, match="num_envs"):
        cortex_gym.make_vec(write(), 0)
    with pytest.raises(ExperimentError, match="takes no arguments, but was given timout"):
        cortex_gym.make(write(), timout=1)


def is_alive(pid: int) -> bool:
    ps = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, check=False)
    return ps.stdout.strip()[:1] not in (b"", b"Z")


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_not_even_a_busy_process_outlives_python(write: Write, how: signal.Signals) -> None:
    # The forked child lives on until its input ends, and must not keep Deno alive.
    program = """if True:
        import os, signal, sys, cortex_gym
        signal.signal(signal.SIGINT, signal.default_int_handler)
        env = cortex_gym.make(sys.argv[1])
        env.reset(options={"start": 4})
        if os.fork() == 0:
            sys.exit(sys.stdin.read())
        [process] = env._worlds._processes
        print(process.pid, process._watchdog.pid, flush=True)
        env.step([0])
    """
    command = [sys.executable, "-c", program, str(write(FAULTS))]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as python:
        assert python.stdout
        pids = [int(pid) for pid in python.stdout.readline().split()]
        assert python.stdout.readline() == b"looping\n"
        assert [is_alive(pid) for pid in pids] == [True, True]
        python.send_signal(how)
        python.wait(10)
        deadline = time.monotonic() + 5
        while (left := [pid for pid in pids if is_alive(pid)]) and time.monotonic() < deadline:
            time.sleep(0.05)
        for pid in left:
            os.kill(pid, signal.SIGKILL)
        assert left == []
