"""Comparing the parts and connections of two SPICE netlists."""
import re

NODES = {"e": 4, "g": 4, "s": 4, "t": 4, "o": 4, "q": 3, "j": 3, "z": 3, "m": 3, "k": 0}
SCALES = {"meg": 1e6, "t": 1e12, "g": 1e9, "k": 1e3, "m": 1e-3, "u": 1e-6, "n": 1e-9, "p": 1e-12, "f": 1e-15}


def number(word):
    found = re.fullmatch(r"([-+]?[\d.]+(?:e[-+]?\d+)?)(meg|[tgkmunpf])?", word)
    return found and float(found[1]) * SCALES.get(found[2], 1)


def parts_of(text):
    """The nodes and the other words of each part outside the subcircuits, by its name in small letters."""
    text = re.sub(r"\n\s*\+", " ", text.lower().replace("\r", "").replace("\u00a7", ""))
    parts = {}
    for line in re.sub(r"(?ms)^\s*\.(subckt.*?^\s*\.ends|control.*?^\s*\.endc)", "", text).splitlines():
        words = line.split(";")[0].split()
        if len(words) < 3 or not words[0][0].isalpha():
            continue
        count = NODES.get(words[0][0], 2)
        if words[0][0] == "x":
            count = len(re.split(r"\s+(?:params:|\S+\s*=)", " ".join(words))[0].split()) - 2
        if words[0][0] in "eg" and (len(words) < 6 or "=" in words[3]):
            count = 2
        nodes = ["0" if node == "gnd" else node for node in words[1:1 + count]]
        parts[words[0]] = nodes, words[1 + count:]
    return parts


def nets_of(parts, either_way=""):
    """Each net as the set of its pins, so that its name does not matter. Ground's does.

    A part that begins with a letter of `either_way` may be turned round.
    """
    nets = {}
    for name, (nodes, _) in parts.items():
        for pin, node in enumerate(nodes):
            nets.setdefault(node, {"ground"} if node == "0" else set()).add((name, name[0] in either_way
                                                                             or pin + 2))
    return set(map(frozenset, nets.values()))


def on_paper(parts):
    """A board's parts as a deck has them: op-amps by their outputs, and each rail's capacitors as one."""
    merged = {}
    for name, (nodes, words) in parts.items():
        if words == ["hs_opamp"]:
            if nodes[1] == nodes[4] and nodes[4].startswith("net-_u"):  # the spare one of a package
                continue
            name = "x at " + nodes[4]
        name = re.sub(r"(?<=[a-z])_1$|(?<=^cd[pn])\d+$", "", name)
        values = [word if number(word) is None else number(word) for word in words]
        if name in merged:
            values[0] += merged[name][1][0]
        merged[name] = sorted(nodes) if name[0] in "rc" else nodes, values
    return merged


def assert_same_circuit(test, drawn, deck, slack=1e-9):
    drawn, deck = on_paper(drawn), on_paper(deck)
    test.assertEqual(set(drawn), set(deck))
    for name, (nodes, values) in deck.items():
        test.assertEqual((drawn[name][0], len(drawn[name][1])), (nodes, len(values)), name)
        for found, value in zip(drawn[name][1], values):
            test.assertAlmostEqual(found,
                                   value,
                                   msg=name,
                                   delta=0 if isinstance(value, str) else slack * abs(value))
