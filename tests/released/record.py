"""Records what a release accepts and writes, for tests/cli/released.rs to hold later ones to.

    record.py RELEASED_PROGRAM

Its project files must be in projects/. Never record with a program that was not released.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
PROGRAM = str(Path(sys.argv[1]).resolve())


def help_of(*command: str) -> str:
    return subprocess.check_output([PROGRAM, *command, "-h"], text=True)


def flags() -> str:
    """Each command, then its flags, and each choice that a flag or an argument offers."""
    lines = []
    listed = help_of().partition("Commands:\n")[2].partition("\n\n")[0]
    for command in re.findall(r"^  (?!help)(\w+)", listed, re.M):
        words = [command]
        for entry in re.split(r"\n(?= {2,6}[-<])", help_of(command).partition("Example:")[0])[1:]:
            flag = re.match(r" +(?:-\w, )?(--[\w-]+)", entry)
            if choices := re.search(r"\[possible values: (.*?)\]", entry):
                words += [f"{flag[1]}={one}" if flag else one for one in choices[1].split(", ")]
            elif flag:
                words.append(flag[1])
        lines.append(" ".join(words) + "\n")
    return "".join(lines)


def script() -> str:
    """Each `$` line of the script, then its exit status, and the headings of what it wrote."""
    lines = []
    for line in (HERE / "script.txt").read_text().splitlines():
        if line.startswith("# "):
            desk = Path(tempfile.mkdtemp(dir=SCRATCH))
            for folder in (HERE / "../../examples", HERE / "projects"):
                shutil.copytree(folder / line[2:], desk, dirs_exist_ok=True)
            lines.append(line)
        elif line.startswith("$ "):
            out = f"out{len(list(desk.glob('out*')))}"
            command = [PROGRAM, *line[2:].split(), "--format", "csv", "--out", out]
            done = subprocess.run(command, cwd=desk, capture_output=True, text=True)
            if not done.stdout:
                sys.exit(f"{line}\n{done.stderr}")
            (desk / out).mkdir(exist_ok=True)
            lines += [line, f"status {done.returncode}", f"stdout {done.stdout.splitlines()[0]}"]
            for file in sorted((desk / out).iterdir()):
                headings = file.read_text().splitlines()[0] if file.suffix == ".csv" else ""
                lines.append(f"{file.name} {headings}".strip())
    return "\n".join(lines) + "\n"


with tempfile.TemporaryDirectory() as SCRATCH:
    (HERE / "flags.txt").write_text(flags())
    (HERE / "script.txt").write_text(script())
