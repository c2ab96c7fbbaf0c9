"""Runs our .circuitjs files in a real CircuitJS, and holds them against ngspice.

Usage: circuitjs.py BUILD_DIR WAR_FOLDER [PICTURE_FOLDER]

WAR_FOLDER holds circuitjs.html of a compiled CircuitJS. CASES in the environment chooses among the cases.
It needs chromium, chromium-driver and python3-selenium.
"""
import functools
import http.server
import io
import os
import re
import shutil
import subprocess
import sys
import tempfile
import threading
import time
import urllib.parse
from pathlib import Path

import numpy as np
from selenium import webdriver
from selenium.webdriver.chrome.service import Service

HOPSPICE = Path(sys.argv[1]).resolve() / "hopspice"
EXAMPLES = Path(__file__).parents[2] / "examples"
TOLERANCE = 0.02
INTEGRATOR, REAL = ["--topology", "integrator"], ["--parts", "real"]
CHANGING = [
    "--gain-to", "3", "--ramp-time", "4", "--pulses", "1:1:2:0.5", "--bias", "0.1,-0.2", "--t-end", "8"
]
CASES = {
    "ideal": ["two-neuron.xml"],
    "real": ["two-neuron.xml", *REAL],
    "ideal-integrator": ["two-neuron.xml", *INTEGRATOR],
    "real-integrator": ["two-neuron.xml", *INTEGRATOR, *REAL],
    "one-supply": ["two-neuron.xml", "--cell", "pair", "--supply", "5", "--single-supply"],
    "changing": ["two-neuron.xml", *CHANGING, "--transfer", "tanh"],
    "real-changing": ["two-neuron.xml", *CHANGING, *REAL, "--range", "unipolar", "--v0", "0.6,0.3"],
    "three": ["three-neuron.xml"],
    "letters": ["letters.xml", "--t-end", "1"],
}

RECORD = """
const [nodes, end, done] = arguments, simulator = window.CircuitJS1, rows = [];
simulator.ontimestep = () => {
    rows.push([simulator.getTime(), ...nodes.map(node => simulator.getNodeVoltage(node) || 0)]);
    if (simulator.getTime() >= end)
        simulator.ontimestep = null, simulator.setSimRunning(false), done(rows);
};
simulator.setSimRunning(true);
"""


class Quiet(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *words):
        pass


def hopspice(*words):
    return subprocess.run([HOPSPICE, *map(str, words)], capture_output=True, text=True).stdout


def open_browser():
    options = webdriver.ChromeOptions()
    for flag in ("headless", "disable-gpu", "no-first-run", "disable-background-networking",
                 "disable-component-update", "disable-sync", "disable-quic", "window-size=1900,1500",
                 "force-device-scale-factor=2", *["no-sandbox"] * (os.geteuid() == 0)):
        options.add_argument(f"--{flag}")
    browser = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
    browser.set_script_timeout(300)
    return browser


def load(browser, address, text, link):
    """By the report's link where it has one."""
    browser.get(f"{address}?running=false&" +
                (link or "cct=" + urllib.parse.quote(text.split("\n")[0] + "\n")))
    while not browser.execute_script("return window.CircuitJS1"):
        time.sleep(0.1)
    if not link:
        browser.execute_script("window.CircuitJS1.importCircuit(arguments[0], false)", text)


def press_button(browser, nodes, seconds):
    """Goes on from where the circuit is, with the switch closed. Returns the last volts."""
    text = browser.execute_script("return window.CircuitJS1.exportCircuit()")
    pressed, count = re.subn(r"(?m)^(s .*) 1 true$", r"\1 0 true", text)
    assert count == 1
    browser.execute_script("window.CircuitJS1.importCircuit(arguments[0], false)", pressed)
    return np.array(browser.execute_async_script(RECORD, nodes, seconds)[-1])


def largest_error(browser, address, work, name):
    network, *options = CASES[name]
    path, report = work / "c.circuitjs", work / "report.html"
    deck = hopspice("netlist", EXAMPLES / network, *options, "--schematic", path)
    hopspice("check", EXAMPLES / network, *options, "--report", report)
    link = re.search(r'circuitjs\.html\?(ctz=[^"]*)', report.read_text())
    seconds, volts = (float(re.search(rf"\* {key}_per_unit = (\S+)", deck)[1])
                      for key in ("seconds", "volts"))
    table = hopspice("run", EXAMPLES / network, *options, "--engine", "spice", "--samples", 2001)
    neurons = int(re.search(r"neurons = (\d+)", deck)[1])
    columns = [table.split("\n")[0].lower().split(",").index(f"v{i + 1}") for i in range(neurons)]
    theirs = np.loadtxt(io.StringIO(table), delimiter=",", skiprows=1)
    load(browser, address, path.read_text(), link and link[1])
    nodes = ["mid", *(f"v{i + 1}" for i in range(neurons))]
    try:
        rows = np.array(browser.execute_async_script(RECORD, nodes, theirs[-1, 0] * seconds))
    finally:
        if len(sys.argv) > 3:
            time.sleep(0.5)
            browser.save_screenshot(str(Path(sys.argv[3]) / f"{name}.png"))
    error = max(
        np.abs((rows[:, 2 + i] - rows[:, 1]) / volts -
               np.interp(rows[:, 0] / seconds, *theirs.T[[0, column]])).max()
        for i, column in enumerate(columns))
    held = press_button(browser, nodes, min(5, theirs[-1, 0]) * seconds)
    restart = np.abs((held[2:] - held[1]) / volts - theirs[0, columns]).max()
    print(f"{name:<17} {error:.2g} in {len(rows)} steps{', by its link' if link else ''}; "
          f"the button holds the start within {restart:.2g}", flush=True)
    return max(error, restart if "--gain-to" not in options else 0)


server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(Quiet, directory=sys.argv[2]))
threading.Thread(target=server.serve_forever, daemon=True).start()
with open_browser() as chromium, tempfile.TemporaryDirectory() as folder:
    page = f"http://127.0.0.1:{server.server_port}/circuitjs.html"
    errors = [
        largest_error(chromium, page, Path(folder), name)
        for name in os.environ.get("CASES", " ".join(CASES)).split()
    ]
sys.exit(not all(error <= TOLERANCE for error in errors))
