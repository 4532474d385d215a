"""Installs each peer in a virtual environment of its own, since their pins clash, and runs it."""

import json
import os
import shutil
import sys
import tempfile
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from harness import Failure, call
from peer_job import ANSWER_FILE, JOB_FILE, Answer, Job

CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "pipewave" / "peers"
ONE_THREAD = {f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "NUMBA")}


@dataclass(frozen=True)
class Peer:
    package: str
    version: str
    runner: str
    needs: str = ""

    def __str__(self) -> str:
        return f"{self.package} {self.version}"

    def install(self) -> Path:
        """The environment's interpreter. It is kept until the requirements change."""
        folder = CACHE / self.package
        python, stamp = folder / "bin" / "python", folder / "requirements.txt"
        requirements = [f"{self.package}=={self.version}", *self.needs.split()]
        if python.exists() and stamp.exists() and stamp.read_text().split() == requirements:
            return python
        print(f"installing {self} in {folder}", file=sys.stderr)
        try:
            call([sys.executable, "-m", "venv", "--clear", folder])
            call([python, "-m", "pip", "install", "--quiet", *requirements])
        except Failure as failure:
            raise Failure(f"not installed: {failure}") from failure
        stamp.write_text("\n".join(requirements))
        return python

    def run(self, job: Job) -> Answer:
        python = self.install()
        with tempfile.TemporaryDirectory() as scratch:
            # Peers leave files beside the network and in the working folder.
            folder = Path(scratch)
            copy = shutil.copyfile(job.network, folder / "network.inp")
            (folder / JOB_FILE).write_text(json.dumps(asdict(replace(job, network=str(copy)))))
            runner = Path(__file__).resolve().with_name(self.runner)
            call([python, runner], cwd=folder, env=os.environ | ONE_THREAD)
            return Answer(**json.loads((folder / ANSWER_FILE).read_text()))


RTHYM = Peer("rthym-moc", "0.4.1", "run_rthym.py", "wntr six")
TSNET = Peer("tsnet", "0.3.1", "run_tsnet.py", "numpy<2 pandas<3 setuptools<81 wntr==1.2.0 six")
# PTSNET declares no dependencies, uses aliases that NumPy 1.24 removed, and needs an MPI library.
PTSNET = Peer(
    "ptsnet",
    "0.1.10",
    "run_ptsnet.py",
    "numpy==1.23.5 scipy<1.12 pandas<2.1 matplotlib<3.9 contourpy<1.3 numba<0.61 h5py<3.13 "
    "setuptools<81 wntr==1.2.0 six mpi4py tqdm kneed",
)
EPANET = Peer("owa-epanet", "2.3.5", "run_epanet.py")
