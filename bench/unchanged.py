"""Shows that a change leaves every output as it was. Needs the reference data.

    unchanged.py store OLD_PROGRAM DIR [NAME...]
    unchanged.py compare NEW_PROGRAM DIR [NAME...]

A NAME picks the cases whose names start with it.
"""

import argparse
import difflib
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from harness import ROOT, SHARED, children_cpu_s
from unchanged_cases import CASES

MOST_FILES = 8
MOST_LINES = 6
WIDTH = 160

Files = dict[str, bytes]


def files_in(folder: Path) -> Files:
    paths = (path for path in sorted(folder.rglob("*")) if path.is_file())
    return {str(path.relative_to(folder)): path.read_bytes() for path in paths}


def run(program: Path, steps: list[str]) -> Files:
    """What each step printed and wrote, under the step's number."""
    with tempfile.TemporaryDirectory() as scratch:
        # Every path that the program sees is relative, so none depends on the checkout.
        desk = Path(scratch, "desk")
        for folder in ("examples", "tests/reference"):
            shutil.copytree(ROOT / folder, desk / folder, ignore=shutil.ignore_patterns("out"))
        Path(scratch, "shared").symlink_to(SHARED.resolve())
        Path(scratch, "littoral").symlink_to(program.resolve())
        environment = {"PATH": f"{scratch}:{os.environ['PATH']}", "LC_ALL": "C.UTF-8"}

        outputs: Files = {}
        before = files_in(desk)
        for number, step in enumerate(steps):
            done = subprocess.run(
                ["bash", "-c", step], cwd=desk, env=environment, capture_output=True
            )
            after = files_in(desk)
            made = {name: data for name, data in after.items() if before.get(name) != data}
            made["stdout"] = done.stdout
            made["stderr"] = done.stderr
            made["status"] = f"{step}\n{done.returncode}\n".encode()
            outputs |= {f"{number:02}/{name}": data for name, data in made.items()}
            before = after
        return outputs


def excerpt(old: bytes, new: bytes) -> list[str]:
    """The first lines that differ, each cut to the place where it does."""
    if b"\0" in old + new:
        return [f"binary: {len(old)} bytes, and now {len(new)}"]
    was = old.decode(errors="replace").splitlines(keepends=True)
    now = new.decode(errors="replace").splitlines(keepends=True)
    lines = []
    for change, i, i_end, j, j_end in difflib.SequenceMatcher(None, was, now).get_opcodes():
        if change == "equal":
            continue
        for offset in range(max(i_end - i, j_end - j)):
            gone = was[i + offset] if i + offset < i_end else ""
            come = now[j + offset] if j + offset < j_end else ""
            start = max(0, len(os.path.commonprefix([gone, come])) - WIDTH // 3)
            for sign, line in (("-", gone), ("+", come)):
                if line:
                    lines.append(f"{sign} {line[start : start + WIDTH].rstrip()}")
    if len(lines) > MOST_LINES:
        return [*lines[:MOST_LINES], f"and {len(lines) - MOST_LINES} more lines"]
    return lines


def show(title: str, names: list[str], old: Files, new: Files, steps: list[str]) -> None:
    if not names:
        return
    print(f"  {title}:")
    for name in names[:MOST_FILES]:
        number = int(name.partition("/")[0])
        print(f"    {name}, from: {''.join(steps[number : number + 1])[:WIDTH]}")
        if name in old and name in new:
            lines = excerpt(old[name], new[name])
        else:
            lines = ["no longer written" if name in old else "not written before"]
        print(*(f"      {line}" for line in lines), sep="\n")
    if len(names) > MOST_FILES:
        print("    also", *names[MOST_FILES:][:40])


def store(outputs: Files, folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    for name, data in outputs.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)


def compare(case: str, old: Files, new: Files) -> bool:
    changed = [name for name in sorted(old | new) if old.get(name) != new.get(name)]
    messages = [name for name in changed if name.endswith("/stderr")]
    results = [name for name in changed if name not in messages]
    print(f"{case}: {len(changed)} of {len(old)} differ" if changed else f"{case}: same")
    show("results", results, old, new, CASES[case])
    show("standard error", messages, old, new, CASES[case])
    return not changed


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__, epilog=f"Cases: {' '.join(CASES)}")
    parser.add_argument("action", choices=["store", "compare"])
    parser.add_argument("program", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*")
    parser.add_argument("--keep", type=Path, help="with compare, store the new outputs here")
    arguments = parser.parse_args()
    for name in arguments.names:
        if not any(case.startswith(name) for case in CASES):
            parser.error(f"no case starts with {name}")
    for path in (arguments.program, SHARED):
        if not path.exists():
            parser.error(f"{path} is missing")

    different = []
    for case in (case for case in CASES if case.startswith(tuple(arguments.names or [""]))):
        folder = arguments.folder / case
        if arguments.action == "compare" and not folder.is_dir():
            parser.error(f"{folder} is missing: store it first")
        start_s = children_cpu_s()
        outputs = run(arguments.program, CASES[case])
        if arguments.action == "store":
            store(outputs, folder)
            print(f"{case}: {len(outputs)} outputs in {children_cpu_s() - start_s:.1f} CPU s")
        elif not compare(case, files_in(folder), outputs):
            different.append(case)
            if arguments.keep:
                store(outputs, arguments.keep / case)
        sys.stdout.flush()
    if different:
        sys.exit(f"Different: {' '.join(different)}")


if __name__ == "__main__":
    main()
