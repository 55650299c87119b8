// The tuner's page. It draws what Python sends, and sends back where the sliders stand.
//
// _widget.py describes the state that the two share, and _view.py makes the charts' records. Each chart is drawn with
// `startChart`, the same chart of the design before any tuning. Lengths are in pixels.

const SVG_NAMESPACE = "http://www.w3.org/2000/svg";
const SVG_TAGS = ["svg", "path", "rect", "circle", "text", "tspan", "g"];
const CONTROL_TAGS = ["input", "select", "button"];

const COLOURS = ["#3b8ae0", "#e8871e", "#2fae6b", "#a56bd0", "#c9a227", "#1fb5c9", "#d6679f", "#8a9a4b"];
const CHART_HEIGHT = 250;
const PLOT_AREA = { left: 42, top: 34, width: 270, height: 182 };
const MOST_TICK_STEPS = 6;
const FREQUENCY_UNITS = [
  { name: "GHz", hertz: 1e9 },
  { name: "MHz", hertz: 1e6 },
  { name: "kHz", hertz: 1e3 },
];
const SMITH_RADIUS = 106;
const SMITH_MARGIN = 4;
const SMITH_TOP = 32;
const SMITH_GRID = [0.2, 0.5, 1, 2, 5]; // normalized resistances and reactances

// Make an HTML or SVG element.
function make(tag, attributes = {}, ...children) {
  const node = SVG_TAGS.includes(tag) ? document.createElementNS(SVG_NAMESPACE, tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    node.setAttribute(name, value);
  }
  if (CONTROL_TAGS.includes(tag)) {
    node.dataset.lmSuppressShortcuts = "true"; // or JupyterLab takes the keys
  }
  node.append(...children);
  return node;
}

// ---- What both kinds of chart share

function colourOf(curveIndex) {
  return COLOURS[curveIndex % COLOURS.length];
}

// Write the SVG path through a curve's points. A null among them lifts the pen.
function pathThrough(points, toPixels) {
  let path = "";
  let isPenDown = false;
  for (const point of points) {
    if (point) {
      const [x, y] = toPixels(point);
      path += `${isPenDown ? "L" : "M"}${x.toFixed(1)},${y.toFixed(1)}`;
    }
    isPenDown = Boolean(point);
  }
  return path;
}

// Draw the starting design's curves in grey, and the present ones in colour over them.
function drawCurves(chart, startChart, toPixels) {
  const before = startChart.curves.map((curve) =>
    make("path", { class: "start", d: pathThrough(curve.points, toPixels) }),
  );
  const now = chart.curves.map((curve, index) =>
    make("path", { class: "curve", stroke: colourOf(index), d: pathThrough(curve.points, toPixels) }),
  );
  return [...before, ...now];
}

// Write a chart's title, and under it a legend if there are several curves.
function drawCaption(chart, x) {
  const legend = make("text", { x, y: 26 });
  if (chart.curves.length > 1) {
    for (const [index, curve] of chart.curves.entries()) {
      legend.append(make("tspan", { fill: colourOf(index), dx: index === 0 ? 0 : 8 }, curve.label));
    }
  }
  return [make("text", { x, y: 12 }, chart.title), legend];
}

// ---- Charts over frequency

// Choose round values between the two ends of an axis, which may run either way.
function ticksBetween(first, last) {
  const low = Math.min(first, last);
  const high = Math.max(first, last);
  const decade = 10 ** Math.floor(Math.log10((high - low) / MOST_TICK_STEPS));
  const roundSteps = [1, 2, 5, 10].map((factor) => factor * decade);
  const step = roundSteps.find((candidate) => (high - low) / candidate <= MOST_TICK_STEPS);
  const ticks = [];
  for (let k = Math.ceil(low / step); k * step <= high; k++) {
    ticks.push(k * step);
  }
  return ticks;
}

// Write a tick's value without its rounding error.
function tickText(value) {
  return String(Number(value.toPrecision(6)));
}

function frequencyUnit(highestFrequency) {
  return FREQUENCY_UNITS.find((unit) => highestFrequency > 1.2 * unit.hertz) ?? { name: "Hz", hertz: 1 };
}

// Draw a chart over frequency. Its axes are those of the starting design, so that they hold still.
function drawOverFrequency(chart, startChart) {
  const { left, top, width, height } = PLOT_AREA;
  const [lowestFrequency, highestFrequency] = startChart.x;
  const [bottomLevel, topLevel] = startChart.y;
  const xOf = (frequency) => (width * (frequency - lowestFrequency)) / (highestFrequency - lowestFrequency);
  const yOf = (level) => (height * (topLevel - level)) / (topLevel - bottomLevel);
  const frequencyTicks = ticksBetween(lowestFrequency, highestFrequency);
  const levelTicks = ticksBetween(bottomLevel, topLevel);

  function shade(cssClass, [low, high]) {
    return make("rect", { class: cssClass, x: xOf(low), width: Math.max(xOf(high) - xOf(low), 1), height });
  }

  function limitLine([low, high, level]) {
    return make("path", { class: "limit", d: `M${xOf(low)},${yOf(level)}H${xOf(high)}` });
  }

  function label(text, x, y, anchor) {
    return make("text", { x, y, "text-anchor": anchor }, text);
  }

  // An svg of its own clips the curves to the plot area.
  const plot = make(
    "svg",
    { x: left, y: top, width, height },
    ...chart.bands.map((band) => shade("band", band)),
    ...chart.stopBands.map((band) => shade("stop", band)),
    ...frequencyTicks.map((tick) => make("path", { class: "grid", d: `M${xOf(tick)},0v${height}` })),
    ...levelTicks.map((tick) => make("path", { class: "grid", d: `M0,${yOf(tick)}h${width}` })),
    ...chart.limits.map(limitLine),
    ...drawCurves(chart, startChart, ([frequency, level]) => [xOf(frequency), yOf(level)]),
  );
  const unit = frequencyUnit(highestFrequency);
  return make(
    "svg",
    { viewBox: `0 0 ${left + width + 14} ${CHART_HEIGHT}` },
    plot,
    ...drawCaption(chart, left),
    ...frequencyTicks.map((tick) => label(tickText(tick / unit.hertz), left + xOf(tick), top + height + 14, "middle")),
    ...levelTicks.map((tick) => label(tickText(tick), left - 5, top + yOf(tick) + 4, "end")),
    label(`frequency (${unit.name})`, left + width / 2, CHART_HEIGHT - 4, "middle"),
  );
}

// ---- Smith charts

// Convert a reflection coefficient to [x, y]. In a template string, that pair reads "x,y".
function smithPixels([real, imaginary]) {
  return [SMITH_RADIUS + SMITH_MARGIN + SMITH_RADIUS * real, SMITH_RADIUS + SMITH_TOP - SMITH_RADIUS * imaginary];
}

// Draw a circle whose centre and radius are given in the plane of the reflection coefficient.
function smithCircle(cssClass, [real, imaginary, radius]) {
  const [cx, cy] = smithPixels([real, imaginary]);
  return make("circle", { class: cssClass, cx, cy, r: SMITH_RADIUS * radius });
}

function resistanceCircle(resistance) {
  return smithCircle("grid", [resistance / (1 + resistance), 0, 1 / (1 + resistance)]);
}

// Draw the arc of a normalized reactance x, from the open circuit to (jx - 1) / (jx + 1) on the rim.
function reactanceArc(x) {
  const openCircuit = smithPixels([1, 0]);
  const rim = smithPixels([(x * x - 1) / (x * x + 1), (2 * x) / (x * x + 1)]);
  const radius = SMITH_RADIUS / Math.abs(x);
  const sweepFlag = x > 0 ? 1 : 0;
  return make("path", { class: "grid", d: `M${openCircuit}A${radius},${radius} 0 0 ${sweepFlag} ${rim}` });
}

// Put a dot where each piece of a curve starts, which is the lower edge of a band.
function lowerEdgeDots(curve, curveIndex) {
  const starts = curve.points.filter((point, index) => point && !curve.points[index - 1]);
  return starts.map(smithPixels).map(([cx, cy]) => make("circle", { cx, cy, r: 3, fill: colourOf(curveIndex) }));
}

function drawSmith(chart, startChart) {
  return make(
    "svg",
    { viewBox: `0 0 ${2 * (SMITH_RADIUS + SMITH_MARGIN)} ${CHART_HEIGHT}` },
    ...[0, ...SMITH_GRID].map(resistanceCircle),
    ...SMITH_GRID.flatMap((reactance) => [reactanceArc(reactance), reactanceArc(-reactance)]),
    make("path", { class: "grid", d: `M${smithPixels([-1, 0])}L${smithPixels([1, 0])}` }),
    ...chart.circles.map((circle) => smithCircle("limit", circle)),
    ...drawCurves(chart, startChart, smithPixels),
    ...chart.curves.flatMap(lowerEdgeDots),
    ...drawCaption(chart, SMITH_MARGIN),
  );
}

// ---- The page

// Draw a view's charts. Only the record of a Smith chart has `circles`.
function drawCharts(view, startView) {
  return view.charts.map((chart, index) => {
    const startChart = startView.charts[index] ?? chart;
    return chart.circles ? drawSmith(chart, startChart) : drawOverFrequency(chart, startChart);
  });
}

// Make the cells of a grid with three columns: each figure's name, its value now, and its value at the start.
function figureCells(view, startView) {
  const startValues = Object.fromEntries(startView.figures);
  const cells = ["worst case", "now", "at the start"].map((heading) => make("span", { class: "was" }, heading));
  for (const [name, value] of view.figures) {
    cells.push(
      make("span", {}, name),
      make("span", { class: "now", "data-figure": name }, value),
      make("span", { class: "was" }, startValues[name] ?? ""),
    );
  }
  return cells;
}

// Make the controls of one slider: the slider itself, the display of its value, and the box that locks it.
function makeSliderRow(slider) {
  return {
    slider,
    range: make("input", { type: "range", min: 0, max: slider.labels.length - 1, "aria-label": slider.name }),
    output: make("output", { "data-value": slider.name }),
    lock: make("input", { type: "checkbox", "aria-label": `lock ${slider.name}` }),
  };
}

function sliderCells({ slider, range, output, lock }) {
  const name = slider.name.replace(/\.(?=[a-z])/, " "); // "TL1.delay" reads "TL1 delay", and "LC1.L" stays
  return [make("span", {}, name), range, output, make("label", {}, lock, " lock")];
}

// Make the menu that chooses between the design and its runners-up.
function makeCircuitMenu(labels) {
  const options = labels.map((label, index) => {
    const name = index === 0 ? "the design" : `runner-up ${index}`;
    return make("option", { value: index }, `${name}: ${label}`);
  });
  return make("select", { "aria-label": "circuit" }, ...options);
}

function capitalized(clause) {
  return clause[0].toUpperCase() + clause.slice(1);
}

// Build the page in the element `el`, and keep it in step with `model`, the state shared with Python.
function render({ model, el }) {
  const charts = make("div", { class: "charts" });
  const shortfalls = make("div", { class: "shortfalls" });
  const sliders = make("div", { class: "sliders" });
  const figures = make("div", { class: "figures" });
  const optimizeButton = make("button", {}, "Optimize the unlocked");
  const resetButton = make("button", {}, "Back to the start");
  const circuitMenu = makeCircuitMenu(model.get("_choices"));
  const buttons = make("div", { class: "buttons" }, optimizeButton, resetButton);
  if (circuitMenu.length > 1) {
    buttons.append(circuitMenu);
  }
  const controls = make("div", { class: "controls" }, make("div", {}, sliders, buttons), figures);
  el.append(make("div", { class: "srft-tuner" }, charts, shortfalls, controls));
  let sliderRows = [];

  function sendToPython(name, value) {
    model.set(name, value);
    model.save_changes();
  }

  function sendPosition({ slider, range }) {
    sendToPython("_positions", { ...model.get("_positions"), [slider.name]: Number(range.value) });
  }

  function sendStartPositions() {
    const starts = sliderRows.map(({ slider }) => [slider.name, slider.start]);
    sendToPython("_positions", Object.fromEntries(starts));
  }

  function sendLocks() {
    const lockedNames = sliderRows.filter(({ lock }) => lock.checked).map(({ slider }) => slider.name);
    sendToPython("locked", lockedNames);
  }

  function showView() {
    const view = model.get("_view");
    const startView = model.get("_start");
    charts.replaceChildren(...drawCharts(view, startView));
    figures.replaceChildren(...figureCells(view, startView));
    shortfalls.textContent = view.shortfalls.map(capitalized).join("\n");
  }

  function updateControls() {
    circuitMenu.value = model.get("choice");
    for (const { slider, range, output, lock } of sliderRows) {
      const position = model.get("_positions")[slider.name] ?? slider.start;
      range.value = position;
      output.textContent = slider.labels[position];
      output.className = position === slider.start ? "" : "moved";
      lock.checked = model.get("locked").includes(slider.name);
    }
  }

  function rebuildSliders() {
    sliderRows = model.get("_sliders").map(makeSliderRow);
    for (const row of sliderRows) {
      row.range.oninput = () => sendPosition(row);
      row.lock.onchange = sendLocks;
    }
    sliders.replaceChildren(...sliderRows.flatMap(sliderCells));
    updateControls();
  }

  function startOptimizing() {
    optimizeButton.disabled = true;
    model.send("optimize");
  }

  function finishOptimizing(reply) {
    optimizeButton.disabled = false;
    if (reply.error) {
      shortfalls.textContent = reply.error;
    }
  }

  optimizeButton.onclick = startOptimizing;
  resetButton.onclick = sendStartPositions;
  circuitMenu.onchange = () => sendToPython("choice", Number(circuitMenu.value));
  model.on("msg:custom", finishOptimizing);
  model.on("change:_view", showView);
  model.on("change:_sliders", rebuildSliders);
  for (const name of ["_positions", "locked", "choice"]) {
    model.on(`change:${name}`, updateControls);
  }
  rebuildSliders();
  showView();
}

export default { render };
