"""Schematics as a student might draw them. The geometry here shares nothing with hopspice's."""
import itertools
import uuid

# The two-neuron circuit, with numbers for names. Each part is a reference, a value and its nets.
AMPLIFIER = "V=2/pi*atan(1.4*pi*v({}))"
STUDENT = [("R1", "200k", "out2 a"), ("R2", "200k", "a 0"), ("C1", "100n", "a 0"),
           ("R3", "200k", "b out1"), ("R4", "200k", "0 b"), ("C2", "100n", "b 0"),
           ("B1", AMPLIFIER.format("a"), "out1 0"), ("B2", AMPLIFIER.format("b"), "out2 0")]
START = ".ic v(a)=0.0738751 v(b)=-0.227364\n.tran 1m 0.1"
SCALES = "--nodes", "out%d", "--volts-per-unit", 1, "--tau", 0.01

# A symbol of the student's own.
BLOCK = """Version 4
SymbolType BLOCK
PIN 32 0 RIGHT 8
PINATTR PinName out
PINATTR SpiceOrder 2
PIN -32 0 LEFT 8
PINATTR PinName in
PINATTR SpiceOrder 1
"""
BLOCK_PINS = [(-32, 0), (32, 0)]


class Asc:
    PINS = {"res": [(16, 16), (16, 96)], "cap": [(16, 0), (16, 64)], "bv": [(0, 16), (0, 96)],
            "voltage": [(0, 16), (0, 96)], "e": [(0, 16), (0, 96), (-48, 32), (-48, 80)],
            "Opamps\\\\opamp": [(-32, 48), (-32, 80), (32, 64)]}
    KINDS = {"R": "res", "C": "cap", "B": "bv", "V": "voltage", "E": "e", "U": "Opamps\\\\opamp"}

    def __init__(self, parts=(), text=""):
        self.lines = ["Version 4", "SHEET 1 880 680"]
        self.poses = zip(itertools.count(0, 400), itertools.cycle(itertools.product("RM", (0, 90, 180, 270))))
        for part in parts:
            self.part(*part)
        if text:
            self.lines.append("TEXT 0 900 Left 2 !" + text.replace("\n", "\\n"))

    def part(self, reference, value, nets, kind=None, pins=None):
        """Each is turned another way. A pin gets a label on a short wire, unless its net is a dash."""
        kind = kind or self.KINDS[reference[0]]
        left, (mirror, angle) = next(self.poses)
        for (x, y), net in zip(pins or self.PINS[kind], nets.split()):
            for _ in range(angle // 90):
                x, y = -y, x
            x = left + (-x if mirror == "M" else x)
            if net != "-":
                self.lines += [f"WIRE {x} {y} {x + 8} {y}", f"FLAG {x + 8} {y} {net}"]
        self.lines += [f"SYMBOL {kind} {left} 0 {mirror}{angle}", f"SYMATTR InstName {reference}"]
        self.lines += [f"SYMATTR Value {value}"] if value else []
        return self

    def add(self, *lines):
        self.lines += lines
        return self

    def __str__(self):
        return "\n".join(self.lines) + "\n"


def fresh():
    return f"(uuid {uuid.uuid4()})"


class KiCad:
    """The format of KiCad 7. Every symbol has two pins."""
    PINS = [(-1.27, 3.81), (0, -3.81)]
    POSES = [(angle, mirror) for mirror in ("", "x", "y") for angle in (0, 90, 180, 270)]

    def __init__(self, parts=(), text="", label="global_label"):
        self.uuid, self.items, self.label_kind = uuid.uuid4(), [], label
        self.paths = {f"/{self.uuid}": ""}  # each use of this file, and what its references end in
        self.poses = zip(itertools.count(), itertools.cycle(self.POSES))
        for part in parts:
            self.part(*part)
        if text:
            self.add('(text "{}" (at 20 150 0) {})'.format(text.replace("\n", "\\n"), fresh()))

    def add(self, *items):
        self.items += items
        return self

    def wire(self, *ends):
        return self.add("(wire (pts (xy {:.2f} {:.2f}) (xy {:.2f} {:.2f})) {})".format(*ends, fresh()))

    def label(self, name, x, y, kind="label"):
        shape = "" if kind == "label" else "(shape passive)"
        return self.add(f'({kind} "{name}" {shape} (at {x:.2f} {y:.2f} 0) {fresh()})')

    def symbol(self, reference, value, x, y, angle=0, mirror="", fields=None, kind="two"):
        fields = {"Reference": reference, "Value": value, **(fields or {})}
        if reference[0] == "B":
            fields.update({"Sim.Device": "SPICE", "Sim.Params": f'type=\\"B\\" model=\\"{value}\\"'})
        properties = " ".join(f'(property "{key}" "{text}" (at {x} {y} 0))' for key, text in fields.items())
        pose = f"(at {x:.2f} {y:.2f} {angle})" + f" (mirror {mirror})" * bool(mirror)
        head = f'(symbol (lib_id "own:{kind}") {pose} (unit 1) {fresh()} {properties}'
        return self.add(lambda: head + ' (instances (project "" {})))'.format(" ".join(
            f'(path "{path}" (reference "{reference}{ending}") (unit 1))'
            for path, ending in self.paths.items())))

    def part(self, reference, value, nets, fields=None):
        number, (angle, mirror) = next(self.poses)
        left = 25.4 + 20.32 * number
        for (x, y), net in zip(self.PINS, nets.split()):
            x, y = {0: (x, -y), 90: (-y, -x), 180: (-x, y), 270: (y, x)}[angle]
            x, y = left + (-x if mirror == "y" else x), 25.4 + (-y if mirror == "x" else y)
            if net != "-":
                self.wire(x, y, x + 1.27, y)
                self.label(net, x + 1.27, y, "global_label" if net == "0" else self.label_kind)
        return self.symbol(reference, value, left, 25.4, angle, mirror, fields)

    def sheet(self, inner, file, name, nets):
        """`nets` gives ours for each of its hierarchical labels."""
        own, left = uuid.uuid4(), 25.4 + 20.32 * next(self.poses)[0]
        inner.paths = {path: ending for path, ending in inner.paths.items() if ending}
        inner.paths[f"/{self.uuid}/{own}"] = f"0{len(inner.paths) + 1}"
        pins = ""
        for k, (port, net) in enumerate(nets.items()):
            pins += f'(pin "{port}" passive (at {left:.2f} {53.34 + 2.54 * k:.2f} 180) {fresh()})'
            self.label(net, left, 53.34 + 2.54 * k, self.label_kind)
        return self.add(f'(sheet (at {left:.2f} 50.8) (size 10.16 20.32) (uuid {own}) (property "Sheetname" '
                        f'"{name}" (at 0 0 0)) (property "Sheetfile" "{file}" (at 0 0 0)) {pins})')

    def __str__(self):
        pins = " ".join(f'(pin passive line (at {x} {y} 0) (length 0) (name "~") (number "{k + 1}"))'
                        for k, (x, y) in enumerate(self.PINS))
        return "\n".join([
            f'(kicad_sch (version 20230121) (generator eeschema) (uuid {self.uuid}) (paper "A3")',
            f'(lib_symbols (symbol "own:two" (symbol "two_1_1" {pins}))',
            '(symbol "own:VCC" (power) (symbol "VCC_1_1"'
            ' (pin power_in line (at 0 0 90) (length 0) hide (name "VCC") (number "1")))))',
            *(item() if callable(item) else item for item in self.items), ")\n"])


def crossings():
    """Eight resistors to ground, whose other pins lie on a long wire, or on wires that meet it.

    Returns the schematic, and the resistors that are on the long wire's net.
    """
    sheet = KiCad().label("long", 12.7, 50.8)
    for left, right in itertools.pairwise([12.7, 76.2, 127, 254]):  # KiCad cuts its wires at each junction
        sheet.wire(left, 50.8, right, 50.8)
    for k in range(1, 9):
        x, y = 25.4 * k, 50.8 if k == 1 else 63.5
        sheet.symbol(f"R{k}", "1k", x + 1.27, y + 3.81).label("0", x + 1.27, y + 7.62, "global_label")
        if k > 1:  # the wire of R4 crosses it, and those of R6 to R8 stay clear
            sheet.wire(x, y, x, 38.1 if k == 4 else 50.8 if k < 6 else 58.42)
        if k in (3, 5):
            sheet.add(f"(junction (at {x:.2f} 50.8) {fresh()})")
    sheet.label("LONG2", 25.4 * 6, 60.96).label("long", 25.4 * 7, 60.96)
    sheet.symbol("#PWR1", "VCC", 25.4 * 8, 58.42, kind="VCC").symbol("#PWR2", "VCC", 254, 50.8, kind="VCC")
    return sheet, {"r3", "r5", "r7", "r8"}


def nested():
    """Two uses of one sheet, which has a net of its own. Returns the texts by their files' names."""
    inner = KiCad([("R1", "1k", "in -"), ("C1", "1n", "- out")], label="hierarchical_label")
    inner.label("inside", 25.4, 29.21).label("inside", 45.72 - 3.81, 25.4 + 1.27)
    top = KiCad([("R9", "2k2", "x 0"), ("R8", "1M", "z 0")], label="label")
    top.sheet(inner, "inner.kicad_sch", "first", {"in": "x", "out": "y"})
    top.sheet(inner, "inner.kicad_sch", "second", {"in": "y", "out": "z"})
    return {"top.kicad_sch": top, "inner.kicad_sch": inner}
