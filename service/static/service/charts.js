// Shows a chart's values under the pointer, a finger or the arrow keys.
// Listeners are on the document, so charts swapped in later need no set-up.
(() => {
  "use strict";

  const KEY_STEPS = 100;
  const parsed = new WeakMap();
  const readout = Object.assign(document.createElement("div"), { className: "chart-readout" });
  readout.setAttribute("role", "status");
  let current = null;

  const chartOf = (event) => event.target.closest?.("svg[data-chart]");
  const between = ([from, to], [start, end], value) =>
    start + ((value - from) / (to - from)) * (end - start);
  const clamp = (value, low, high) => Math.max(low, Math.min(value, high));

  function dataOf(chart) {
    if (!parsed.has(chart)) parsed.set(chart, JSON.parse(chart.dataset.chart));
    return parsed.get(chart);
  }

  function valueAt(line, x) {
    for (let i = 1; i < line.x.length; i++) {
      const xs = line.x.slice(i - 1, i + 1);
      const ys = line.y.slice(i - 1, i + 1);
      const known = ![...xs, ...ys].includes(null) && xs[0] !== xs[1];
      if (known && (x - xs[0]) * (x - xs[1]) <= 0) return between(xs, ys, x);
    }
    return null;
  }

  function shape(name, attributes) {
    const node = document.createElementNS("http://www.w3.org/2000/svg", name);
    for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
    return node;
  }

  function cell(tag, text, colour = "") {
    const node = Object.assign(document.createElement(tag), { textContent: text });
    node.style.color = colour;
    return node;
  }

  // The cursor's line and dots, and each named line's value in each panel.
  function read(data, x) {
    const cx = between(data.x.range, data.x.pixels, x);
    const cursor = shape("g", { "pointer-events": "none" });
    const rows = new Map();
    data.panels.forEach((panel, column) => {
      const [bottom, top] = panel.pixels;
      cursor.append(shape("path", { d: `M${cx} ${top}V${bottom}`, stroke: "#51636d" }));
      for (const line of panel.lines) {
        const value = valueAt(line, x);
        if (value === null) continue;
        if (!rows.has(line.name)) rows.set(line.name, { colour: line.colour, values: [] });
        rows.get(line.name).values[column] = value;
        const cy = between(panel.range, panel.pixels, value);
        if (cy < top || cy > bottom) continue;
        cursor.append(shape("circle", { cx, cy, r: 3.5, fill: "#fff", stroke: line.colour, "stroke-width": 2 }));
      }
    });
    return { cursor, rows };
  }

  function table(data, x, rows) {
    const number = (value, { decimals }) =>
      value === undefined
        ? "—"
        : value.toLocaleString(data.language, { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
    const caption = ({ name, unit }) => (unit ? `${name} (${unit})` : name);
    const grid = document.createElement("div");
    grid.style.gridTemplateColumns = `repeat(${data.panels.length + 1}, auto)`;
    const flow = cell("b", `${data.x.name} = ${number(x, data.x)} ${data.x.unit}`.trim());
    flow.style.maxWidth = "none";
    grid.append(flow, ...data.panels.map((panel) => cell("small", caption(panel))));
    for (const [name, { colour, values }] of rows) {
      grid.append(cell("b", name, colour));
      grid.append(...data.panels.map((panel, column) => cell("span", number(values[column], panel))));
    }
    return grid;
  }

  function show(chart, wanted, screenY) {
    const data = dataOf(chart);
    const x = Number(clamp(wanted, ...data.x.range).toFixed(data.x.decimals));
    const { cursor, rows } = read(data, x);
    hide();
    current = { chart, cursor, x };
    chart.append(cursor);
    if (!readout.isConnected) document.body.append(readout);
    readout.append(table(data, x, rows));

    const spot = new DOMPoint(between(data.x.range, data.x.pixels, x), data.panels[0].pixels[0]);
    const onScreen = spot.matrixTransform(chart.getScreenCTM());
    const { width, height } = readout.getBoundingClientRect();
    const { clientWidth, clientHeight } = document.documentElement;
    const left = onScreen.x + 16 + width < clientWidth ? onScreen.x + 16 : onScreen.x - 16 - width;
    const top = (screenY ?? onScreen.y) - height - 20;
    readout.style.left = `${clamp(left, 8, clientWidth - width - 8)}px`;
    readout.style.top = `${clamp(top, 8, clientHeight - height - 8)}px`;
  }

  function hide() {
    current?.cursor.remove();
    current = null;
    readout.replaceChildren();
  }

  function onPointer(event) {
    const chart = chartOf(event);
    if (!chart) return current && hide();
    // The browser would show the title over the read-out; aria-label still names the chart.
    chart.querySelector(":scope > title")?.remove();
    const { x } = dataOf(chart);
    const spot = new DOMPoint(event.clientX, event.clientY).matrixTransform(chart.getScreenCTM().inverse());
    show(chart, between(x.pixels, x.range, spot.x), event.clientY);
  }

  function onKey(event) {
    const chart = chartOf(event);
    if (event.key === "Escape") return hide();
    if (!chart) return;
    const data = dataOf(chart);
    const [low, high] = data.x.range;
    const x = current?.chart === chart ? current.x : data.first;
    const step = ((high - low) / KEY_STEPS) * (event.shiftKey ? 10 : 1);
    const target = { ArrowLeft: x - step, ArrowRight: x + step, Home: low, End: high }[event.key];
    if (target === undefined) return;
    event.preventDefault();
    show(chart, target);
  }

  document.addEventListener("pointermove", onPointer);
  document.addEventListener("pointerdown", onPointer);
  document.addEventListener("keydown", onKey);
  document.addEventListener("focusin", (event) => {
    const chart = chartOf(event);
    if (chart?.matches(":focus-visible")) show(chart, dataOf(chart).first);
  });
  document.addEventListener("focusout", (event) => chartOf(event) && hide());
  document.addEventListener("scroll", () => current?.chart.matches(":focus-visible") || hide(), true);
  document.addEventListener("htmx:beforeSwap", (event) => event.target.contains(current?.chart ?? null) && hide());
})();
