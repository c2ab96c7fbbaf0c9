// @ts-check
// The page is complete without this script, which adds hovering, singling out, and the time slider.
"use strict";

/** A plot's values at a drawn point. @param {number[]} frame @param {DOMPoint} point @returns {number[]} */
function valuesAt(frame, point) {
  const [, , width, height, xLow, xHigh, xLog, yLow, yHigh, yLog] = frame;
  /** @type {(share: number, low: number, high: number, log: number) => number} */
  const along = (share, low, high, log) => (log ? low * (high / low) ** share : low + share * (high - low));
  return [along(point.x / width, xLow, xHigh, xLog), along(1 - point.y / height, yLow, yHigh, yLog)];
}

/** @param {SVGSVGElement} plot @param {HTMLElement} tip @returns {void} */
function showValues(plot, tip) {
  const frame = (plot.dataset.frame ?? "").split(" ").map(Number);
  plot.addEventListener("pointerleave", () => (tip.hidden = true));
  plot.addEventListener("pointermove", (event) => {
    const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(plot.getScreenCTM()?.inverse());
    let least = 40;
    tip.hidden = true;
    for (const line of plot.querySelectorAll("polyline")) {
      for (const point of line.classList.contains("dimmed") ? [] : line.points) {
        const distance = Math.hypot(point.x + frame[0] - at.x, point.y + frame[1] - at.y);
        if (distance > least) continue;
        least = distance;
        const [x, y] = valuesAt(frame, point).map((value) => Number(value.toPrecision(3)));
        tip.textContent = `${line.dataset.label}: ${y} at ${x}`;
        tip.hidden = false;
      }
    }
    tip.style.left = `${Math.max(0, Math.min(event.clientX + 12, innerWidth - tip.offsetWidth - 20))}px`;
    tip.style.top = `${event.clientY + 16}px`;
  });
}

/** @param {Element | null | undefined} after @param {(Node | string)[]} parts @returns {void} */
function addControl(after, ...parts) {
  const label = document.createElement("label");
  label.className = "control";
  label.append(...parts);
  after?.after(label);
}

/** @returns {void} */
function offerNeurons() {
  const lines = [...document.querySelectorAll("polyline")].filter((line) => line.dataset.neuron);
  const neurons = [...new Set(lines.map((line) => Number(line.dataset.neuron)))].sort((a, b) => a - b);
  if (neurons.length < 2) return;
  const choice = document.createElement("select");
  choice.append(new Option("none", ""), ...neurons.map((neuron) => new Option(`neuron ${neuron}`, String(neuron))));
  choice.addEventListener("change", () => {
    for (const line of lines) line.classList.toggle("dimmed", choice.value !== "" && line.dataset.neuron !== choice.value);
  });
  addControl(lines[0].closest(".picture"), "Single out", choice);
}

/** @returns {void} */
function offerSlider() {
  const picture = document.querySelector("svg.framed");
  if (!picture) return;
  /** @type {[number, string][]} */
  const frames = JSON.parse(document.getElementById("frames")?.textContent ?? "[]");
  const slider = Object.assign(document.createElement("input"), { type: "range", min: "0", max: String(frames.length - 1) });
  const time = document.createElement("output");
  const paint = () => {
    const [moment, encoded] = frames[Number(slider.value)];
    const levels = atob(encoded);
    time.value = `t = ${moment}`;
    for (const element of picture.querySelectorAll("[data-i]")) {
      const level = levels.charCodeAt(Number(element.getAttribute("data-i")));
      element.setAttribute("fill", `rgb(${level},${level},${level})`);
    }
  };
  slider.value = slider.max;
  slider.addEventListener("input", paint);
  paint();
  addControl(picture.closest(".picture"), "Time", slider, time);
}

const tip = document.body.appendChild(Object.assign(document.createElement("div"), { id: "tip", hidden: true }));
for (const plot of document.querySelectorAll("svg")) if (plot.dataset.frame) showValues(plot, tip);
offerNeurons();
offerSlider();
