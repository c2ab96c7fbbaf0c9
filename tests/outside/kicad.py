"""Holds our reading of KiCad's schematics against kicad-cli. Usage: kicad.py BUILD_DIR FOLDER...

Debian's package kicad-demos is such a folder.
"""
import re
import subprocess
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))

from netlists import nets_of, number, parts_of  # noqa: E402


def run(*words):
    return subprocess.run(list(map(str, words)), capture_output=True, text=True, errors="replace")


def roots(folder):
    paths = sorted(Path(folder).resolve().rglob("*.kicad_sch"))
    inner = {
        name
        for path in paths for name in re.findall(r'"Sheet ?file" "(?:.*/)?(.*?)"', path.read_text())
    }
    return [path for path in paths if path.name not in inner]


def differences(ours, theirs):
    """A potentiometer is one part to KiCad, and two to us. KiCad drops a part whose value it cannot read."""
    split = [name[1:] for name in theirs if name.startswith("ar")]
    theirs = {name: part for name, part in theirs.items() if name[1:] not in split}
    ours = {
        name: part
        for name, part in ours.items()
        if not name.startswith("rwire_") and name.split("_upper")[0] not in split
    }
    ours = {name: part for name, part in ours.items() if name in theirs or name[0] not in "rcl"}
    if set(ours) != set(theirs):
        return f"parts {sorted(set(ours) ^ set(theirs))[:6]}"
    unlike = nets_of(ours, "rcl") ^ nets_of(theirs, "rcl")  # KiCad 9.0.2 may turn these round
    if unlike:
        return f"nets {list(map(set, unlike))[:2]}"[:300]
    for name in (name for name in ours if name[0] in "rcl"):
        our, their = (number(part[name][1][0]) if part[name][1] else None for part in (ours, theirs))
        if our and their and abs(our - their) > 1e-5 * their:
            return f"the value of {name}: {our} and {their}"
    return None


counts = {"alike": 0, "refused": 0, "different": 0}
for path in (path for folder in sys.argv[2:] for path in roots(folder)):
    with tempfile.TemporaryDirectory() as work:
        netlist = Path(work) / "theirs.cir"
        export = run("kicad-cli", "sch", "export", "netlist", "--format", "spice", "-o", netlist, path)
        ran = run(Path(sys.argv[1]) / "tests" / "list_schematic", path)
        if not netlist.exists() or "Error" in netlist.read_text() + export.stdout + export.stderr:
            continue
        found = ran.stderr.strip() or differences(parts_of(ran.stdout), parts_of(netlist.read_text()))
    counts["refused" if ran.returncode else "different" if found else "alike"] += 1
    if found:
        print(path.name, found)
print(counts)
sys.exit(counts["different"] > 0 or not counts["alike"])
