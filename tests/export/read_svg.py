"""Reads a schematic's connections as a person does: by where the lines go, and by the symbols' shapes."""
import math
import re
from xml.etree import ElementTree

SVG = "{http://www.w3.org/2000/svg}"
PREFIXES = {"p": 1e-12, "n": 1e-9, "\u00b5": 1e-6, "m": 1e-3, "": 1, "k": 1e3, "M": 1e6, "G": 1e9}


def strokes(data, matrix=(1, 0, 0, 1, 0, 0)):
    """The corners of each stroke of a path."""
    found, x, y = [], 0, 0
    for command, text in re.findall(r"([A-Za-z])([^A-Za-z]*)", data):
        numbers = [float(number) for number in text.split()]
        relative = command.islower()
        if command in "hH":
            x = numbers[0] + relative * x
        elif command in "vV":
            y = numbers[0] + relative * y
        elif command != "z":
            x, y = numbers[-2] + relative * x, numbers[-1] + relative * y
        if command in "mM":
            found.append([])
        if command != "z":
            a, b, c, d, e, f = matrix
            found[-1].append((a * x + c * y + e, b * x + d * y + f))
    return found


def middle(points):
    return tuple((min(axis) + max(axis)) / 2 for axis in zip(*points))


def take_nearest(leads, point):
    """Removes the lead whose inner end is nearest to the point, and returns its outer end."""
    lead = min(leads, key=lambda lead: math.dist(lead[1], point))
    leads.remove(lead)
    return lead[0]


def pins_in_order(kind, shapes, leads, texts):
    """The pins in SPICE's order. A triangle's third corner is its tip."""
    tip = shapes["body"][0][2] if kind in ("diode", "opamp", "amplifier", "neuron") else None
    if kind == "diode":
        cathode = take_nearest(leads, tip)
        assert math.dist(middle(shapes["body"][1]), tip) < 1, "the bar is not at the tip"
        return [leads[0][0], cathode]
    if kind == "source":
        return [take_nearest(leads, middle(sum(shapes["plus"], []))), leads[0][0]]
    if kind == "opamp":
        inputs = [take_nearest(leads, middle(sum(shapes[sign], []))) for sign in ("plus", "minus")]
        output = take_nearest(leads, tip)
        rails = sorted((lead[0] for lead in leads), key=lambda point: point[1])  # v+ is on top
        return inputs + rails + [output]
    if kind in ("amplifier", "neuron"):
        return [take_nearest(leads, tip), take_nearest(leads, middle(shapes["body"][0][:2]))] + [
            lead[0] for lead in leads]
    if kind == "switch":
        control = take_nearest(leads, middle(sum(shapes["body"], [])))
        return [lead[0] for lead in leads] + [control]
    if kind == "box":
        numbers = [(float(text.get("x")), float(text.get("y"))) for text in texts[-len(leads):]]
        return [take_nearest(leads, number) for number in numbers]
    return [lead[0] for lead in leads]


def read_part(group):
    kind, inner, texts = group.get("class").split()[1], group.find(SVG + "g"), group.findall(SVG + "text")
    matrix = [float(number) for number in re.findall(r"-?[\d.]+", inner.get("transform"))]
    shapes = {}
    for path in inner:
        shapes.setdefault(path.get("class"), []).extend(strokes(path.get("d"), matrix))
    words = " ".join(text.text for text in texts)
    value = re.search(r" (\u2212?[\d.]+) ([a-zMG\u00b5]?)[\u03a9FV]$", words)
    return {"name": words.split()[0], "kind": kind,
            "pins": pins_in_order(kind, shapes, shapes["lead"], texts),
            "value": value and float(value[1].replace("\u2212", "-")) * PREFIXES[value[2]]}


def lies_on(point, wire):
    return all(min(a, b) <= p <= max(a, b) for p, a, b in zip(point, *wire))


def read_schematic(text):
    """Returns the parts, each with the nets on its pins, and every net's name that is on the sheet."""
    wires, dots, names, parts = [], [], [], []
    for element in ElementTree.fromstring(text).iter():
        kind = element.get("class", "")
        if kind == "wire":
            wires.append(strokes(element.get("d"))[0])
        elif kind == "junction":
            dots.append((float(element.get("cx")), float(element.get("cy"))))
        elif kind == "ground":
            names.append((strokes(element.get("d"))[0][0], "0"))
        elif kind == "net":
            names.append(((float(element[0].get("cx")), float(element[0].get("cy"))), element[1].text))
        elif kind.startswith("part "):
            parts.append(read_part(element))

    # Two lines are joined where they end together. Anywhere else it takes a dot, a name or a pin.
    ends = [end for wire in wires for end in wire]
    assert all(ends.count(end) < 3 or end in dots for end in ends), "wires meet without a dot"
    marks = dots + [point for point, _ in names] + [pin for part in parts for pin in part["pins"]]
    leader = {}

    def group_of(point):
        while leader.setdefault(point, point) != point:
            point = leader[point]
        return point

    for wire in wires:
        for point in [wire[1]] + [mark for mark in marks if lies_on(mark, wire)]:
            leader[group_of(point)] = group_of(wire[0])
    net_of = {}
    for point, name in names:
        known = net_of.setdefault(group_of(point), name)
        assert known == name, f"{name} is joined to {known}"
    for part in parts:
        part["nets"] = [net_of.get(group_of(pin)) for pin in part["pins"]]
    return parts, [name for _, name in names]
