"""The command that starts Deno on an experiment."""

from __future__ import annotations

import base64
import json
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from deno import find_deno_bin  # type: ignore[import-untyped, unused-ignore]

PACKAGE = Path(__file__).resolve().parent
#: The TypeScript library: the copy in the wheel or, in an editable install, the checkout.
LIBRARY = PACKAGE / "cortex" if (PACKAGE / "cortex").is_dir() else PACKAGE.parents[2]
CONFIGS = ("deno.json", "deno.jsonc")
STRING = r'("(?:\\.|[^"\\])*")'


@dataclass(frozen=True)
class Experiment:
    """An environment file, and all that is needed to start it again."""

    path: Path
    cwd: Path
    arguments: Mapping[str, Any]
    permissions: Sequence[str]
    timeout: float | None
    startup_timeout: float | None


def _nearest_config(path: Path) -> Path | None:
    candidates = (folder / name for folder in path.parents for name in CONFIGS)
    return next((file for file in candidates if file.is_file()), None)


def _read_config(file: Path) -> Any:
    """Reads JSON that may have comments and trailing commas."""
    text = file.read_text(encoding="utf-8")
    for extra in (r"//[^\n]*|/\*.*?\*/", r",(?=\s*[}\]])"):
        text = re.sub(f"{STRING}|{extra}", r"\1", text, flags=re.DOTALL)
    try:
        return json.loads(text.strip() or "{}")
    except json.JSONDecodeError as error:
        raise ValueError(f"{file} is not valid JSON: {error}") from error


def _imports_of(file: Path) -> dict[str, str]:
    """What a deno.json lets files import by name: its `imports`, and its own `exports`."""
    config = _read_config(file)
    imports = dict(config.get("imports", {}))
    if "name" in config:
        exports = config.get("exports", {})
        for key, target in ({".": exports} if isinstance(exports, str) else exports).items():
            imports[config["name"] + key[1:]] = target
    for name, target in list(imports.items()):
        if target.startswith(("./", "../")):
            slash = "/" if target.endswith("/") else ""
            imports[name] = (file.parent / target).resolve().as_uri() + slash
    return imports


def _granted(kind: str, paths: Iterable[Path], experiment: Experiment) -> list[str] | bool:
    """Our paths and the user's, whose flag would otherwise replace ours. True is every path."""
    granted = [str(path) for path in paths]
    for flag in experiment.permissions:
        name, _, listed = flag.partition("=")
        if name == f"--allow-{kind}":
            if not listed:
                return True
            granted += [str(experiment.cwd / path) for path in listed.split(",")]
    return granted


def deno_command(experiment: Experiment, requests: Path, replies: Path) -> list[str]:
    """Writes a configuration beside the pipes, and returns the command that uses it.

    Deno may read only the experiment's project, the working folder and the library.
    """
    imports = _imports_of(LIBRARY / "deno.json")
    readable = [experiment.path.parent, experiment.cwd, LIBRARY, requests]
    if project := _nearest_config(experiment.path):
        imports |= _imports_of(project)
        readable.append(project.parent)
    # In a file, since a flag cannot name a path that has a comma.
    permissions = {
        "read": _granted("read", readable, experiment),
        "write": _granted("write", [replies], experiment),
    }
    config = requests.with_name("deno.json")
    settings = {"imports": imports, "lock": False, "nodeModulesDir": "none"}
    config.write_text(json.dumps(settings | {"permissions": {"default": permissions}}))
    # With both paths written out, Deno needs no permission to load them and what they import.
    program = (
        f"import {{ serve }} from {json.dumps((PACKAGE / 'bridge/serve.ts').as_uri())};\n"
        f"await serve(() => import({json.dumps(experiment.path.as_uri())}));\n"
    )
    # As a file in a new folder each time, it would add to Deno's cache at every start.
    main = f"data:application/javascript;base64,{base64.b64encode(program.encode()).decode()}"
    flags = ["--quiet", "--no-prompt", f"--config={config}", "--permission-set"]
    flags += [
        flag
        for flag in experiment.permissions
        if flag.partition("=")[0] not in ("--allow-read", "--allow-write")
    ]
    return [find_deno_bin(), "run", *flags, main, str(requests), str(replies)]
