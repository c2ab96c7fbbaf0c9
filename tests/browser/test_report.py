"""Opens the reports in headless Chromium."""

import base64
import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

ROOT = Path(__file__).parents[2]

# Reads a curve's last point back through the plot's own tick labels, not through the page's script.
LAST_VALUE = """
const line = document.querySelector(arguments[0]), y = line.points[line.points.length - 1].y;
const ticks = [...line.parentNode.querySelectorAll(':scope > text[text-anchor=end]')]
    .map(tick => [tick.getAttribute('y') - 5, Number(tick.textContent)]);
const [y0, v0] = ticks[0], [y1, v1] = ticks[ticks.length - 1], share = (y - y0) / (y1 - y0);
return arguments[1] ? v0 * (v1 / v0) ** share : v0 + share * (v1 - v0);
"""

OVERLAPS = """
const hit = (a, b) => a.left + 1 < b.right && b.left + 1 < a.right && a.top + 2 < b.bottom && b.top + 2 < a.bottom;
const found = [];
for (const svg of document.querySelectorAll('svg')) {
  const texts = [...svg.querySelectorAll('text')].filter(text => text.textContent.trim());
  const boxes = texts.map(text => text.getBoundingClientRect()), frame = svg.getBoundingClientRect();
  const symbols = [...svg.querySelectorAll('.part .body')].map(path => path.getBoundingClientRect());
  boxes.forEach((box, k) => {
    if (boxes.some((other, m) => m < k && hit(box, other)) || box.right > frame.right + 1 || box.left < frame.left - 1)
      found.push(texts[k].textContent);
  });
  for (const wire of svg.querySelectorAll('.wire')) {
    for (let along = 0; along < wire.getTotalLength(); along += 4) {
      const at = wire.getPointAtLength(along).matrixTransform(wire.getScreenCTM());
      const inside = box => at.x > box.left + 2 && at.x < box.right - 2 && at.y > box.top + 2 && at.y < box.bottom - 2;
      if (boxes.some(inside) || symbols.some(box => box.height < 40 && inside(box))) found.push(wire.getAttribute('d'));
    }
  }
}
return [...new Set(found)];
"""


class Reports(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.folder = Path(folder.name)
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        for flag in ("headless", "disable-gpu", "disable-quic", "no-first-run", "disable-background-networking",
                     "disable-component-update", "disable-sync", "window-size=1200,900"):
            options.add_argument("--" + flag)
        if os.geteuid() == 0:
            options.add_argument("--no-sandbox")
        options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
        cls.browser = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
        cls.addClassCleanup(cls.browser.quit)

    def open(self, network, *options):
        self.page = self.folder / "report.html"
        command = [ROOT / "build" / "hopspice", "check", network, "--json", "--report", self.page, *options]
        result = json.loads(subprocess.run(command, capture_output=True).stdout)
        self.browser.get("about:blank")
        self.browser.get_log("performance")
        self.browser.get(self.page.as_uri())
        return result

    def tearDown(self):
        self.assertEqual(self.browser.get_log("browser"), [])
        events = [json.loads(entry["message"])["message"] for entry in self.browser.get_log("performance")]
        urls = {e["params"]["request"]["url"] for e in events if e["method"] == "Network.requestWillBeSent"}
        self.assertEqual({url for url in urls if not url.startswith("data:")}, {self.page.as_uri()})

    def find(self, selector):
        return self.browser.find_element(By.CSS_SELECTOR, selector)

    def plotted(self, figure, label, log=False):
        return self.browser.execute_script(LAST_VALUE, f'#{figure} polyline[data-label="{label}"]', log)

    def assert_plots_match(self, result):
        self.assertTrue(self.find(".verdict").text.startswith("PASS"))
        worst, energy = result["trajectory"]["worst_neuron"], result["energy"]
        for side, name in (("circuit", "circuit"), ("reference", "equations")):
            plotted = self.plotted("trajectories", f"neuron {worst}, {name}")
            self.assertAlmostEqual(plotted, result[side]["final"][worst - 1], delta=2e-3)
        self.assertAlmostEqual(self.plotted("energy", "circuit"), energy["final"], delta=2e-3 * (energy["initial"] - energy["final"]))
        self.assertAlmostEqual(self.plotted("difference", "largest", True) / result["trajectory"]["max_error"], 1, delta=0.02)
        self.assertEqual(self.browser.execute_script(OVERLAPS), [])

    def assert_slider_runs_from_start_to_end(self, result, low):
        shades = "return [...document.querySelectorAll('[data-i]')].map(e => [+e.dataset.i, parseInt(e.getAttribute('fill').slice(4))])"
        slider = self.find("input[type=range]")
        slider.send_keys(Keys.HOME)
        self.assertEqual(self.find("output").text, "t = 0")
        first = self.browser.execute_script(shades)
        slider.send_keys(Keys.END)
        last = self.browser.execute_script(shades)
        self.assertNotEqual(first, last)
        self.assertEqual(len(last), result["neurons"])
        for i, level in last:
            self.assertAlmostEqual(1 - level / 255 * (1 - low), result["circuit"]["final"][i], delta=0.01)

    def test_two_neurons(self):
        result = self.open(ROOT / "examples" / "two-neuron.xml")
        self.assert_plots_match(result)
        self.assertAlmostEqual(abs(self.plotted("landscape", "attractor")), 0.57287, delta=2e-3)
        self.assertAlmostEqual(self.plotted("landscape", "saddle"), 0, delta=2e-3)
        webdriver.ActionChains(self.browser).move_to_element_with_offset(self.find("#trajectories svg"), 200, 105).perform()
        self.assertRegex(self.find("#tip").text, r"neuron \d, \w+: -0.57")
        self.find("select").send_keys("neuron 2")
        self.assertIn("dimmed", self.find('polyline[data-neuron="1"]').get_attribute("class"))
        deck = base64.b64decode(self.find('a[download="circuit.cir"]').get_attribute("href").split(",")[1])
        self.assertEqual(deck, (ROOT / "netlists" / "two-neuron.cir").read_bytes())

    def test_letters(self):
        result = self.open(ROOT / "examples" / "letters.xml")
        self.assert_plots_match(result)
        self.assert_slider_runs_from_start_to_end(result, -1)

    def test_stereo(self):
        result = self.open(ROOT / "examples" / "stereo.xml")
        self.assert_plots_match(result)
        self.assert_slider_runs_from_start_to_end(result, 0)

    def test_no_label_or_wire_of_a_schematic_runs_into_another(self):
        network = self.folder / "four"
        network.write_text("0 1 -2 .5\n1 0 1 -1\n-2 1 .3 0\n.5 -1 0 0\n")
        for topology in ("hopfield", "integrator"):
            for parts in ("ideal", "real"):
                self.open(network, "--topology", topology, "--parts", parts, "--range", "unipolar", "--bias", "0.2",
                          "--pulses", "all:1:2:1")
                self.assertEqual(self.browser.execute_script(OVERLAPS), [], (topology, parts))

    def test_a_name_with_markup_stays_text(self):
        network = self.folder / "<img src=x onerror=alert(1)>\n'.csv"
        network.write_text("1\n")
        self.open(network)
        self.assertEqual(self.find("h1").text, "<img src=x onerror=alert(1)> '.csv")
        self.assertEqual(self.browser.find_elements(By.TAG_NAME, "img"), [])


unittest.main()
