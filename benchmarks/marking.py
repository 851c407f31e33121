"""Time to write a set for 1,000 students and to mark it: `python benchmarks/marking.py`.

Each command runs as a process of its own, so its start is counted. Every student has
one wrong answer, which makes the marker follow the working and write a worked note.
A kind may be named after the script; the default is the knife drive.
"""

import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from pressmech_kit.course import key, tables

STUDENTS = 1000


def timed(label: str, *words: object) -> None:
    before, start = os.times(), time.perf_counter()
    command = [sys.executable, "-m", "pressmech", *map(str, words)]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    clock, after = time.perf_counter() - start, os.times()
    processor = sum(after[2:4]) - sum(before[2:4])  # Windows does not report this
    print(
        f"{label:20} {clock:5.1f} s by the clock, {processor:5.1f} s of processor time"
    )


def main(folder: Path, kind: str) -> None:
    roster, out = folder / "roster.csv", folder / "set"
    roster.write_bytes(
        tables.csv_bytes([["ПІБ"], *([f"Студент {n}"] for n in range(STUDENTS))])
    )
    timed("assignments", "assignments", kind, "--roster", roster, "--out", out)
    print(
        f"the set takes {sum(x.stat().st_size for x in out.rglob('*')) / 2**20:.0f} MB"
    )

    answers, pick = key.read(out), random.Random(1).choice
    rows: list[list[object]] = [["variant", "name", *answers.columns]]
    for number, (name, _, steps) in enumerate(answers.entries, 1):
        wrong = pick(steps)
        typed = (f"{x.value * (0.9 if x is wrong else 1):.4g}" for x in steps)
        rows.append([number, name, *(x.replace(".", ",") for x in typed)])
    for name, content in {
        "typed.csv": tables.csv_bytes(rows, ";"),
        "typed.xlsx": tables.workbook({"responses": rows}),
    }.items():
        (folder / name).write_bytes(content)
        timed(f"mark {name}", "mark", out, folder / name)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), sys.argv[1] if sys.argv[1:] else "knife-drive")
