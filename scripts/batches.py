#!/usr/bin/python3
"""Group C++ sources that can be joined into one, which parses the system headers only once.

As a command, it prints the number of each argument's group, as a CMake list.
"""

import re
import sys
from dataclasses import dataclass
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
INCLUDE = re.compile(r'^\s*#\s*include\s*["<]([^">]+)[">]', re.MULTILINE)
PRIVATE = re.compile(r"^namespace {$(.*?)^}  // namespace$", re.MULTILINE | re.DOTALL)
# Highway includes a source in itself, and a directive or a macro would reach the next source.
LONER = re.compile(r"foreach_target\.h|^using namespace|^#define", re.MULTILINE)
BATCH_SIZE = 12


@cache
def text_of(file: Path) -> str:
    return file.read_text(encoding="utf-8")


@cache
def included_by(file: Path) -> list[Path]:
    folders = (ROOT, ROOT / "api" / "include")
    headers = [folder / name for name in INCLUDE.findall(text_of(file)) for folder in folders]
    return [header for header in headers if header.is_file()]


def project_files(source: Path) -> set[Path]:
    """The source and every project header that it may include, whatever the #if around it."""
    found, waiting = {source}, [source]
    while waiting:
        fresh = set(included_by(waiting.pop())) - found
        found |= fresh
        waiting += fresh
    return found


@cache
def declared_in(text: str) -> frozenset[str]:
    """Roughly, the names that are declared outside any class or function."""
    lists = re.findall(r"^(?:enum .*?};|extern const [^;{]*;)", text, re.MULTILINE | re.DOTALL)
    names = set(re.findall(r"\bk[A-Z]\w*", " ".join(lists)))
    for line in re.findall(r"^[\w\[].*", text, re.MULTILINE):
        if not line.startswith(("namespace", "using ::", "template", "TEST")):
            head = re.split(r"[({=;]| : |\[\]| final\b", line)[0]
            names.update(re.findall(r"(?<![\w:])\w+$", head.strip()))
    return frozenset(names)


@dataclass
class Batch:
    sources: list[Path]
    private: set[str]
    visible: set[str]  # the private names, and all others
    closed: bool


def joinable(sources: list[Path]) -> list[list[Path]]:
    """Groups in which no source's private name means something else to another."""
    batches: list[Batch] = []
    for source in sorted(sources):
        private = set(declared_in("\n".join(PRIVATE.findall(text_of(source)))))
        visible = {name for file in project_files(source) for name in declared_in(text_of(file))}
        alone = LONER.search(text_of(source)) is not None
        for batch in batches:
            full = alone or batch.closed or len(batch.sources) == BATCH_SIZE
            if not (full or private & batch.visible or visible & batch.private):
                batch.sources.append(source)
                batch.private |= private
                batch.visible |= visible
                break
        else:
            batches.append(Batch([source], private, visible, alone))
    return [batch.sources for batch in batches]


def main() -> None:
    sources = [Path(argument).resolve() for argument in sys.argv[1:]]
    group_of = {source: i for i, batch in enumerate(joinable(sources)) for source in batch}
    print(";".join(str(group_of[source]) for source in sources), end="")


if __name__ == "__main__":
    main()
