"""Holds our reading and writing of .asc files against other people's work.

Usage: ltspice.py BUILD_DIR ELECTRONICS_DESIGN [SYMBOL_FOLDER...]

ELECTRONICS_DESIGN is a checkout of BrosnanYuen/electronics_design. It has schematics with the netlists that
LTspice wrote for them, and a converter of its own, which needs python3-numba, python3-networkx and
python3-matplotlib. It lacks opamp2.asy, so give a folder of LTspice's symbols too.
"""
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[2]
BUILD, OUTSIDE = (Path(word).resolve() for word in sys.argv[1:3])
sys.path[:0] = [str(ROOT / "tests" / "support"), str(OUTSIDE / "src")]

from electronics_design import ltspice_asc_to_netlist  # noqa: E402
from netlists import nets_of, parts_of  # noqa: E402


def run(*words):
    return subprocess.run(list(map(str, words)), capture_output=True, text=True, errors="replace")


def read_public_schematics():
    same, named_alike, unknown, wrong = 0, 0, 0, []
    for path in sorted((OUTSIDE / "valid_convert" / "asc").glob("*.asc")):
        ran = run(BUILD / "tests" / "list_schematic", path)
        if "does not know the symbol" in ran.stderr:
            unknown += 1
            continue
        theirs = parts_of((path.parents[1] / "netlist" / f"{path.stem}.net").read_text(errors="replace"))
        ours = {name: part for name, part in parts_of(ran.stdout).items() if not name.startswith("rwire_")}
        if ran.returncode == 0 and nets_of(ours) == nets_of(theirs):
            same += 1
            named_alike += all(ours[name][0] == theirs[name][0] for name in ours)
        else:
            wrong.append(f"{path.name} {ran.stderr}")
    print(f"{same} schematics have LTspice's connections, {named_alike} of them its names for the nets too; "
          f"{unknown} use other symbols; {len(wrong)} differ", *wrong, sep="\n")
    return same > 0 and not wrong


def convert_ours(folder, network, *options):
    """The converter moves a subcircuit's parts out of it, so the subcircuits go into a file of their own."""
    schematic, netlist = folder / "ours.asc", folder / "theirs.net"
    run(BUILD / "hopspice", "netlist", network, *options, "--schematic", schematic).check_returncode()
    text, subcircuit = schematic.read_text(), r"\.subckt.*?\.ends"
    (folder / "models.lib").write_text("\n".join(re.findall(subcircuit, text)).replace("\\n", "\n") + "\n")
    schematic.write_text(re.sub(subcircuit, ".include models.lib", text))
    settings = {"custom_search_paths": [str(OUTSIDE / "valid_asy"), *sys.argv[3:]]}
    outcome = ltspice_asc_to_netlist(str(schematic), str(netlist), settings)
    if not netlist.exists():
        print(network.name, *options, outcome)
        return False
    netlist.write_text("converted\n" + netlist.read_text(errors="replace"))
    ran = run(BUILD / "hopspice", "check", network, "--deck", netlist)
    print(network.name, *options, outcome[1], ran.stdout[:4], ran.stderr.strip())
    return outcome[0] and ran.returncode == 0


passed = read_public_schematics()
for example in ("two-neuron", "four-attractors", "letters"):
    for topology in ("hopfield", "integrator"):
        for parts in ("ideal", "real"):
            with tempfile.TemporaryDirectory() as work:
                passed &= convert_ours(Path(work), ROOT / "examples" / f"{example}.xml", "--topology",
                                       topology, "--parts", parts)
sys.exit(not passed)
