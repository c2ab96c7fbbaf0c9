"""Runs the commands and the Python of a page, and compares what they print with what it shows.

Usage: pages.py PAGE BUILD_DIR

A command that ends in "# fails" must exit with 1. Where a page shows no output, only the status counts. Words
must be the same, and numbers within 2%. What follows ngspice's own steps differs between its versions: of its
error only the size counts, and the time of a first departure does not count.
"""
import contextlib
import doctest
import io
import math
import os
import re
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path

PAGE, BUILD = (Path(word).resolve() for word in sys.argv[1:])
NUMBER = re.compile(r"(?<![\w.])-?\d+(?:\.\d*)?(?:e[-+]?\d+)?")
OF_THE_SIMULATOR = re.compile(r"^  error +largest (\S+) .*(; tolerance .*)")


def lines_agree(*lines):
    shown, printed = (re.sub(r"(first in neuron \d+ at t =) [\d.e-]*\d", r"\1", line) for line in lines)
    errors = [OF_THE_SIMULATOR.match(line) for line in (shown, printed)]
    if all(errors):
        return 1 / 3 < float(errors[0][1]) / float(errors[1][1]) < 3 and errors[0][2] == errors[1][2]
    return NUMBER.sub("0", shown).split() == NUMBER.sub("0", printed).split() and all(
        math.isclose(float(a), float(b), rel_tol=0.02)
        for a, b in zip(NUMBER.findall(shown), NUMBER.findall(printed)))


def compare(source, shown, printed):
    pairs = [text.rstrip().splitlines() for text in (shown, printed)]
    if shown.strip() and (len(pairs[0]) != len(pairs[1]) or not all(map(lines_agree, *pairs))):
        sys.exit(f"{PAGE.name}: {source}\nshows\n{shown}but prints\n{printed}")


def run_commands(block):
    for command, shown in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
        ran = subprocess.run(["bash", "-c", command], capture_output=True, encoding="utf-8")
        if ran.returncode != command.endswith("# fails"):
            sys.exit(f"{PAGE.name}: {command}\nexits with {ran.returncode}\n{ran.stdout}{ran.stderr}")
        compare(command, shown, ran.stdout)


def run_python(block, names):
    for example in doctest.DocTestParser().get_examples(block):
        with contextlib.redirect_stdout(io.StringIO()) as printed, warnings.catch_warnings():
            warnings.simplefilter("error")
            exec(compile(example.source, PAGE.name, "single"), names)
        compare(example.source, example.want, printed.getvalue())


with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    os.symlink(Path(__file__).resolve().parents[2] / "examples", "examples")
    os.environ.update(PATH=f"{BUILD}:{os.environ['PATH']}", XDG_CACHE_HOME=folder)
    sys.path.insert(0, str(BUILD / "python"))
    blocks, names = re.findall(r"^```(console|pycon)\n(.*?)^```", PAGE.read_text("utf-8"),
                               re.MULTILINE | re.DOTALL), {}
    assert blocks
    for kind, block in blocks:
        run_commands(block) if kind == "console" else run_python(block, names)
