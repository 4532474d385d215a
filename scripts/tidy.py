#!/usr/bin/python3
"""Run clang-tidy on C++ sources, skipping those that have passed before in the same state.

A file's state is its text, the project headers that it reaches, its flags, and clang-tidy's
version and configuration. It does not depend on where the checkout or the build folder is.

Most of clang-tidy's time goes on the system headers, so sources with the same flags are joined and
checked as one. A batch that fails, by a finding or because two files use one private name, is
halved until the files stand alone; only then is anything reported.
"""

import argparse
import hashlib
import json
import os
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

from batches import ROOT, joinable, project_files

TIDY = "clang-tidy-19"
CONFIG = ROOT / ".clang-tidy"
PASSED = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "pipewave" / "tidy"
# Any #undef makes readability-duplicate-include forget the previous file's includes.
JOINT = b"\n#undef PIPEWAVE_NEXT_FILE\n"

Flags = tuple[str, ...]


def flags_of(command: str) -> Flags:
    """A compile command without the compiler, the object file and the source."""
    words = shlex.split(command)
    return tuple(words[1 : words.index("-o")])


@cache
def tidy_version() -> str:
    # The lines after the first name the host's processor.
    return subprocess.check_output([TIDY, "--version"], text=True).strip().splitlines()[0]


def state_of(source: Path, flags: Flags, build: Path) -> str:
    def portable(text: str) -> str:
        return text.replace(str(build), "BUILD").replace(str(ROOT), "ROOT")

    files = project_files(source) | {CONFIG}
    digests = {portable(str(file)): hashlib.sha256(file.read_bytes()).hexdigest() for file in files}
    state = [tidy_version(), [portable(flag) for flag in flags], sorted(digests.items())]
    return hashlib.sha256(json.dumps(state).encode()).hexdigest()


def run_tidy(source: Path, flags: Flags) -> subprocess.CompletedProcess[str]:
    command = [TIDY, "--quiet", f"--config-file={CONFIG}", str(source), "--", *flags]
    return subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)


def clean_among(sources: list[Path], flags: Flags) -> list[Path]:
    """The sources with no findings. The findings of the others are printed."""
    if len(sources) == 1:
        done = run_tidy(sources[0], flags)
        if done.returncode == 0:
            return sources
        print(done.stdout + done.stderr, flush=True)
        return []
    with tempfile.TemporaryDirectory() as folder:
        joined = Path(folder) / "joined.cpp"
        joined.write_bytes(JOINT.join(source.read_bytes() for source in sources))
        if run_tidy(joined, flags).returncode == 0:
            return sources
    half = len(sources) // 2
    return clean_among(sources[:half], flags) + clean_among(sources[half:], flags)


def in_batches(sources: list[Path], flags: dict[Path, Flags]) -> list[list[Path]]:
    alike: dict[Flags, list[Path]] = defaultdict(list)
    for source in sources:
        alike[flags[source]].append(source)
    return [batch for group in alike.values() for batch in joinable(group)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a folder with compile_commands.json")
    parser.add_argument("sources", type=Path, nargs="+")
    parser.add_argument("-j", "--jobs", type=int, default=len(os.sched_getaffinity(0)))
    options = parser.parse_args()
    build = options.build.resolve()
    entries = json.loads((build / "compile_commands.json").read_text(encoding="utf-8"))
    flags = {Path(entry["file"]).resolve(): flags_of(entry["command"]) for entry in entries}
    sources = [source.resolve() for source in options.sources]
    if strays := [str(source) for source in sources if source not in flags]:
        parser.error(f"no target of {build} builds {', '.join(strays)}")

    PASSED.mkdir(parents=True, exist_ok=True)
    stamps = {source: PASSED / state_of(source, flags[source], build) for source in sources}
    changed = [source for source in sources if not stamps[source].exists()]
    faulty = len(changed)
    with ThreadPoolExecutor(options.jobs) as pool:
        batches = in_batches(changed, flags)
        for clean in pool.map(lambda batch: clean_among(batch, flags[batch[0]]), batches):
            faulty -= len(clean)
            for source in clean:
                stamps[source].touch()
    unchanged = len(sources) - len(changed)
    print(f"{TIDY}: {len(changed)} checked, {faulty} with findings, {unchanged} unchanged")
    return 1 if faulty else 0


if __name__ == "__main__":
    sys.exit(main())
