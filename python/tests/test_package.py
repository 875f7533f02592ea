import os
import subprocess
import sys
import zipfile
from pathlib import Path

from conftest import Write


def test_a_wheel_built_from_the_sdist_needs_no_checkout(write: Write, tmp_path: Path) -> None:
    build = [sys.executable, "-m", "build", "--no-isolation", "--outdir", str(tmp_path)]
    subprocess.run([*build, str(Path(__file__).parents[1])], check=True)
    [wheel] = tmp_path.glob("*.whl")
    site = tmp_path / "site"
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(site)
    assert (site / "cortex_gym/py.typed").is_file()
    program = """if True:
        import sys, cortex_gym, gymnasium
        print(cortex_gym._command.LIBRARY)
        for env in cortex_gym.make(sys.argv[1]), gymnasium.make("Cortex/Dog-v0"):
            print(env.reset()[0]["joints"].shape)
    """
    printed = subprocess.check_output(
        [sys.executable, "-c", program, str(write())],
        env=os.environ | {"PYTHONPATH": str(site), "PATH": ""},
        text=True,
    )
    assert printed.splitlines() == [str(site.resolve() / "cortex_gym/cortex"), "(2,)", "(20,)"]
