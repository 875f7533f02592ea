"""Puts the TypeScript library into the package, so that it works with no checkout."""

from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

FILES = ["deno.json", "LICENSE"]
FOLDERS = [
    *["batch", "empath", "environment", "loaders", "model", "physics", "recording", "senses"],
    *["view", "scripts/environments", "scripts/lib", "fixtures/dog"],
]
SKIPPED = {"node_modules", "__pycache__", "assembly"}


class BundleLibrary(BuildHookInterface[Any]):
    """Copies the library from the checkout. A source distribution already holds it."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable" or Path(self.root, "src/cortex_gym/cortex").is_dir():
            return
        checkout = Path(self.root).parent
        if not (checkout / "mod.ts").is_file():
            raise FileNotFoundError(f"{checkout} has no mod.ts. Build from a whole checkout.")
        files = [checkout / name for name in FILES] + list(checkout.glob("*.ts"))
        files += [file for folder in FOLDERS for file in (checkout / folder).rglob("*")]
        home = "cortex_gym/cortex" if self.target_name == "wheel" else "src/cortex_gym/cortex"
        for file in files:
            path = file.relative_to(checkout)
            if file.is_file() and SKIPPED.isdisjoint(path.parts):
                build_data["force_include"][str(file)] = f"{home}/{path.as_posix()}"
