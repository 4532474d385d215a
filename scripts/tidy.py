#!/usr/bin/python3
"""Run clang-tidy on C++ sources, skipping those that have passed before in the same state.

A file's state is its text, the project headers that it reaches, its flags, and clang-tidy's
version and configuration. It does not depend on where the checkout or the build folder is.
"""

import argparse
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

TIDY = "clang-tidy-19"
ROOT = Path(__file__).resolve().parent.parent
PASSED = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "pipewave" / "tidy"
INCLUDE = re.compile(rb'^\s*#\s*include\s*["<]([^">]+)[">]', re.MULTILINE)


def project_files(source: Path, flags: list[str]) -> set[Path]:
    """The source and every project header that it may include, whatever the #if around it."""
    folders = [Path(flag[2:]) for flag in flags if flag.startswith("-I")]
    found, waiting = {source}, [source]
    while waiting:
        file = waiting.pop()
        for name in INCLUDE.findall(file.read_bytes()):
            for folder in [file.parent, *folders]:
                header = (folder / name.decode()).resolve()
                if header not in found and header.is_relative_to(ROOT) and header.is_file():
                    found.add(header)
                    waiting.append(header)
    return found


@cache
def tidy_version() -> str:
    # The lines after the first name the host's processor.
    return subprocess.check_output([TIDY, "--version"], text=True).strip().splitlines()[0]


def state_of(source: Path, flags: list[str], build: Path) -> str:
    def portable(text: str) -> str:
        return text.replace(str(build), "BUILD").replace(str(ROOT), "ROOT")

    configs = {folder / ".clang-tidy" for folder in source.parents if folder.is_relative_to(ROOT)}
    files = project_files(source, flags) | {config for config in configs if config.is_file()}
    digests = {portable(str(file)): hashlib.sha256(file.read_bytes()).hexdigest() for file in files}
    state = [tidy_version(), [portable(flag) for flag in flags], sorted(digests.items())]
    return hashlib.sha256(json.dumps(state).encode()).hexdigest()


def passes(source: Path, build: Path, stamp: Path) -> bool:
    command = [TIDY, "--quiet", "-p", str(build), str(source)]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    if done.returncode == 0:
        stamp.touch()
    else:
        print(done.stdout + done.stderr, flush=True)
    return done.returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a folder with compile_commands.json")
    parser.add_argument("sources", type=Path, nargs="+")
    parser.add_argument("-j", "--jobs", type=int, default=len(os.sched_getaffinity(0)))
    options = parser.parse_args()
    build = options.build.resolve()
    entries = json.loads((build / "compile_commands.json").read_text(encoding="utf-8"))
    flags = {Path(entry["file"]).resolve(): shlex.split(entry["command"]) for entry in entries}
    sources = [source.resolve() for source in options.sources]
    if strays := [str(source) for source in sources if source not in flags]:
        parser.error(f"no target of {build} builds {', '.join(strays)}")

    PASSED.mkdir(parents=True, exist_ok=True)
    stamps = {source: PASSED / state_of(source, flags[source], build) for source in sources}
    changed = [source for source in sources if not stamps[source].exists()]
    with ThreadPoolExecutor(options.jobs) as pool:
        verdicts = list(pool.map(lambda source: passes(source, build, stamps[source]), changed))
    print(
        f"{TIDY}: {len(changed)} checked, {verdicts.count(False)} with findings, "
        f"{len(sources) - len(changed)} unchanged"
    )
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
