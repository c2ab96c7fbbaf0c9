"""Writes the first inputs for the fuzzing of schematics. Usage: schematic_seeds.py CORPUS_FOLDER"""
import sys
from pathlib import Path

from drawn import BLOCK, BLOCK_PINS, Asc, KiCad, nested

PARTS = [("R1", "1k", "v1 a"), ("C1", "4n7", "a 0"), ("B1", "V=v(a)", "v2 0")]
FIELDS = [{
    "Sim.Device": "V",
    "Sim.Type": "PULSE",
    "Sim.Params": "y2=1 tw=1M",
    "Sim.Pins": "2=+ 1=-"
}, {
    "Sim.Device": "R",
    "Sim.Type": "POT",
    "Sim.Params": "r=${VALUE} pos=0.2"
}, {
    "Sim.Device": "NMOS",
    "Sim.Type": "VDMOS"
}, {
    "Sim.Device": "SW",
    "Sim.Type": "V"
}, {
    "Sim.Library": "m.lib",
    "Sim.Name": "x"
}, {
    "Sim.Library": "m.lib",
    "Sim.Name": "d"
}, {
    "Spice_Primitive": "X",
    "Spice_Model": "x",
    "Spice_Node_Sequence": "2,1",
    "Spice_Lib_File": "m.lib"
}]
MODELS = {"m.lib": ".subckt x p q\nR1 p q 1\n.ends\n.model d D\n"}
SEEDS = {
    "ltspice": [{
        "s.asc": Asc([*PARTS, ("U1", "", "a 0 v1"), ("E1", "2", "b 0 $G_a -")], ".ic v(a)=1\n.tran 1")
    }, {
        "s.asc": Asc().part("X1", "", "v1 v2", "c", BLOCK_PINS),
        "c.asy": BLOCK,
        "c.asc": Asc([("R1", "1", "in out")])
    }, {
        "s.asc": Asc().part("U1", "x", "v1 v2", "c", BLOCK_PINS),
        "c.asy": BLOCK + "SYMATTR Prefix X\nSYMATTR SpiceModel m.lib\n",
        **MODELS
    }],
    "kicad": [{
        "s": KiCad(PARTS[1:], ".ic v(a)=1")
    },
              nested(), *({
                  "s": KiCad([("U1", "1k", "v1 v2", fields)]),
                  **MODELS
              } for fields in FIELDS)]
}

for reader, seeds in SEEDS.items():
    for number, files in enumerate(seeds):
        text = "\f".join(f"{name}\n{content}" for name, content in files.items())
        (Path(sys.argv[1]) / reader / str(number)).write_text(text)
