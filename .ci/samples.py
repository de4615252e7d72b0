#!/usr/bin/env python3
"""Does LinuxCNC's own interpreter accept each sample's program, and move as the stream says?"""

import runpy
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
CHECKS = ROOT.parent / "shared" / "checks"
sys.dont_write_bytecode = True
sys.path.insert(0, str(CHECKS))
from harness import pipeline, tally

cam_post = runpy.run_path(str(CHECKS / "cam-post"))


def judge(sample, machine):
    stream = pipeline(["apt-translate", sample], ["apt-calc"])
    units = "mm" if b"UNITS/MM" in pipeline(["cl-print"], data=stream) else "inch"
    table = pipeline(["cl-print", "--format", "csv"], data=stream).decode()
    with tempfile.NamedTemporaryFile() as file:
        Path(file.name).write_bytes(stream)
        cam_post["judge"](file.name, f"# units {units}\n{table}", machine)


def cases():
    for sample in sorted((ROOT / "samples").glob("*.apt")):
        yield from ((sample, machine) for machine in ("linuxcnc", "grbl", "fanuc", "haas", "basic-mill"))
    for sample in sorted((ROOT / "samples" / "five-axis").glob("*.apt")):
        yield sample, "linuxcnc-xyzac"


tally(judge, cases())
