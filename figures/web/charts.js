// Draws what Chart.HTML describes. `echarts` is in scope. Users' text only ever
// becomes text nodes.

const [LINE, POINTS, BARS, RULES] = [0, 1, 2, 3];
const SYMBOLS = ["none", "circle", "rect", "triangle", "diamond", "triangle"];
const GLYPHS = ["", "●○", "■□", "▲△", "◆◇", "▼▽"];
const WEDGE = 5;
const PIXELS_PER_POINT = 4 / 3;
const LINE_HEIGHT = 12;
const [PRINT_WIDTH, PRINT_HEIGHT] = [670, 860]; // the most that a plot takes of A4, within the report's margins

function element(tag, css, ...children) {
  const node = document.createElement(tag);
  node.style.cssText = css;
  node.append(...children);
  return node;
}

// breakable lets a long name break after its separators, and not inside a word.
const breakable = (text = "") => text.split(/(?<=_|\D\.)/).flatMap(part => [part, document.createElement("wbr")]);

// tickLabel writes a value, with an exponent if the axis's values are of an awkward size.
function tickLabel(value, size = Math.abs(value)) {
  const rounded = Number(value.toPrecision(12));
  const plain = String(rounded), short = rounded.toExponential().replace("+", "");
  return value && size < 1e-3 || size >= 1e6 && short.length < plain.length ? short : plain;
}

// The limits of an axis are padded, so only a 0 there is labelled.
function styledAxis(axis, horizontal) {
  const size = Math.max(Math.abs(axis.min), Math.abs(axis.max));
  // A limit's label would take room even while it is hidden.
  const hidden = value => value !== 0 && (value === axis.min || value === axis.max);
  const label = axis.type === "category"
    ? {interval: 0, lineHeight: LINE_HEIGHT}
    : {
      formatter: value => hidden(value) ? "" : tickLabel(value, size), showMinLabel: axis.min === 0, showMaxLabel: false,
      hideOverlap: true, padding: horizontal ? [0, 5] : 0, backgroundColor: "transparent",
    };
  return {
    ...axis, name: "", splitNumber: 4, axisLine: {show: true, onZero: false},
    axisLabel: {color: "#222", fontSize: 11, ...label}, splitLine: {show: axis.type !== "category", lineStyle: {color: "#eee"}},
    axisPointer: {label: {show: false}},
  };
}

// behind hides an axis, which still places the data, behind one of categories that shows the labels.
const behind = (axis, shown, horizontal) => [
  {...axis, show: false, axisLabel: {show: false}},
  {...shown, position: horizontal ? "bottom" : "left", axisPointer: {show: false}},
];

// logTicks follows axis.go: 1-2-5, then 1-3, then ever fewer powers of ten; or even steps, if those give under three.
function logTicks({min, max}, limit) {
  const counted = (from, to) => Array.from({length: Math.floor(to) - Math.floor(from) + 1}, (_, k) => Math.floor(from) + k);
  const within = values => values.filter(v => v >= min && v <= max), powers = counted(Math.log10(min), Math.log10(max));
  let ticks;
  for (let k = 0; !ticks || ticks.length > limit; k++) {
    ticks = within(powers.filter(e => e % Math.max(1, k - 1) === 0).flatMap(e => ([[1, 2, 5], [1, 3]][k] ?? [1]).map(m => m * 10 ** e)));
  }
  if (ticks.length >= 3 || max > 30 * min) return ticks;
  const unit = 10 ** Math.floor(Math.log10((max - min) / limit));
  return [1, 2, 5, 10].map(m => within(counted(min / m / unit, max / m / unit).map(k => k * m * unit))).find(even => even.length <= limit + 1);
}

// ECharts labels only the powers of ten on a log axis, and there may be just one. Of a thousand categories, any can have a label.
function logAxes(axis, horizontal, limit) {
  const CELLS = 1000, cell = value => Math.round(CELLS * Math.log(value / axis.min) / Math.log(axis.max / axis.min));
  const labels = new Map(logTicks(axis, limit).map(value => [cell(value), tickLabel(value)]));
  // The margin is found from a sample of the categories, so those that are not shown hold the longest label.
  const longest = [...labels.values()].reduce((a, b) => b.length > a.length ? b : a, "");
  const shown = styledAxis({type: "category", boundaryGap: false, data: Array.from({length: CELLS + 1}, (_, k) => labels.get(k) ?? longest)}, horizontal);
  Object.assign(shown.axisLabel, {interval: k => labels.has(k), hideOverlap: true});
  shown.splitLine.show = true;
  return behind(axis, shown, horizontal);
}

const ruler = document.createElement("canvas").getContext("2d");
ruler.font = "11px sans-serif";
const textWidth = text => ruler.measureText(text).width;

// broken splits a label into lines of at most a width, between words where it can.
function broken(label, width) {
  const lines = [""];
  for (const word of label.split(/(?<=[\s_./-])/)) {
    for (const piece of textWidth(word.trimEnd()) > width ? word : [word]) {
      if (lines.at(-1) && textWidth((lines.at(-1) + piece).trimEnd()) > width) lines.push("");
      lines[lines.length - 1] += piece;
    }
  }
  return lines.map(line => line.trim());
}

// shortened cuts the middle out of a label until it fits a width, since related names tend to differ at their ends.
function shortened(label, width) {
  const letters = [...label];
  for (let keep = letters.length >> 1; keep > 0 && textWidth(label) > width; keep--) {
    label = [...letters.slice(0, keep), "…", ...letters.slice(-keep)].join("");
  }
  return label;
}

// fittedName breaks a name into at most so many lines.
function fittedName(name, width, most) {
  const lines = broken(name, width);
  return lines.length <= most ? lines.join("\n") : shortened(name, width);
}

const roomBeside = (names, width) => (width - 60) / names.length - 8;
const fitBeside = (names, width) => names.every(name => name.split(/\s/).every(word => textWidth(word) <= roomBeside(names, width)) && broken(name, roomBeside(names, width)).length <= 3);
const uprightRoom = names => Math.min(180, 1 + Math.max(...names.map(textWidth)));

// namedAxes labels an axis with names. Under a plot they stand upright if they do not fit side by side, and some are left out if they must be.
function namedAxes(axis, names, horizontal, width) {
  const upright = horizontal && !fitBeside(names, width), lines = (roomBeside(names, width) + 8) / LINE_HEIGHT;
  const data = names.map(name => upright ? fittedName(name, uprightRoom(names), lines) : broken(name, horizontal ? roomBeside(names, width) : 0.4 * width).join("\n"));
  const shown = styledAxis({type: "category", data, inverse: axis.inverse, axisTick: {alignWithLabel: true}}, horizontal);
  shown.splitLine.show = !horizontal;
  if (upright) Object.assign(shown.axisLabel, {rotate: 90, interval: Math.ceil(1 / lines) - 1});
  return behind(axis, shown, horizontal);
}

// Points at levels are turned on their side, in a row of their own, if the levels' names are many or long.
const isTurned = ({xNames, looks, field}) => xNames && !field && looks.every(look => look.kind === POINTS) && !fitBeside(xNames, 175);

// A map is a rectangle for each cell, and a key to their colours.
function fieldOption({cells, ramp, range: [min, max]}) {
  const renderItem = ({dataIndex}, api) => {
    const [left, bottom, right, top] = cells[dataIndex], [x, y] = api.coord([left, top]), [x2, y2] = api.coord([right, bottom]);
    return {type: "rect", shape: {x, y, width: x2 - x + 0.7, height: y2 - y + 0.7}, style: {fill: api.visual("color")}};
  };
  return {
    series: [{type: "custom", data: cells, renderItem}], tooltip: {formatter: ({value}) => element("b", "", String(value[4]))},
    visualMap: {min, max, dimension: 4, inRange: {color: ramp}, text: [max, min].map(end => tickLabel(end)), right: 0, top: "middle", itemWidth: 10, hoverLink: false},
  };
}

// A band is the area of a closed line: out along lo, back along hi.
function bands(series, opacity, axis) {
  const stretches = [[]];
  for (const row of series.data) {
    if (row.length === 4 && !row.includes(null)) stretches.at(-1).push(row);
    else stretches.push([]);
  }
  const at = (row, column) => [row[0], Math.min(Math.max(row[column], axis.min), axis.max)];
  return stretches.filter(rows => rows.length > 1).map(rows => ({
    type: "line", silent: true, symbol: "none", z: 1, tooltip: {show: false},
    lineStyle: {width: 0}, areaStyle: {color: series.color, opacity, origin: "start"},
    data: [...rows.map(row => at(row, 2)), ...rows.map(row => at(row, 3)).reverse(), at(rows[0], 2)],
  }));
}

function whiskers(series, kind, slot, slots, axis, turned) {
  const clamp = value => Math.min(Math.max(value, axis.min), axis.max);
  const data = series.data.filter(row => row.length === 4 && !row.includes(null));
  const renderItem = ({dataIndex}, api) => {
    const [x, y, lo, hi] = data[dataIndex];
    const shift = kind === BARS ? 0.7 * api.size([0, 1])[1] * ((slot + 0.5) / slots - 0.5) : 0;
    const [from, to] = [lo, hi].map(end => api.coord(kind === BARS ? [clamp(end), y] : turned ? [clamp(end), x] : [x, clamp(end)]));
    return {
      type: "line", shape: {x1: from[0], y1: from[1] + shift, x2: to[0], y2: to[1] + shift},
      style: kind === BARS ? {stroke: "#222", lineWidth: 1.5} : {stroke: series.color, opacity: 0.5},
    };
  };
  return {type: "custom", silent: true, z: 3, tooltip: {show: false}, data, renderItem};
}

function styledSeries({data: series, look}, slot, all) {
  const kind = look.kind ?? LINE, marker = look.marker ?? 0;
  const stride = series.data.length > 12 ? Math.floor(series.data.length / 4) : 1;
  const first = Math.floor(stride * (slot + 0.5) / all.length);
  return {
    ...series, barGap: "0%", barCategoryGap: "30%",
    symbol: SYMBOLS[marker], symbolRotate: marker === WEDGE ? 180 : 0,
    symbolSize: (_, {dataIndex}) => kind === POINTS || dataIndex % stride === first ? 7 : 0,
    lineStyle: {color: series.color, width: 1.7, type: look.dash?.map(d => d * PIXELS_PER_POINT) ?? "solid"},
    itemStyle: look.hollow ? {color: "#fff", borderColor: series.color} : {color: series.color, opacity: kind === BARS ? 0.7 : 1},
    tooltip: {show: kind !== RULES},
  };
}

function tooltip(items, flat, series, place) {
  items = [items].flat().filter(item => item.value?.[flat ? 0 : 1] != null);
  if (!items.length) return "";
  if (!flat) items.sort((a, b) => b.value[1] - a.value[1]); // in the order of the curves
  const lines = items.map(({value, seriesIndex}) => {
    const {name, color} = series[seriesIndex];
    const interval = value.length === 4 ? ` (${value[2]} to ${value[3]})` : "";
    return element("div", "", element("span", `color:${color}`, "● "), `${name ? name + ": " : ""}${value[flat ? 0 : 1]}${interval}`);
  });
  return element("div", "font-size:12px", element("b", "", flat ? items[0].name : place(items[0].value[0])), ...lines);
}

// fitted returns a y axis with the limits that the shown series need.
function fitted(axis, shown) {
  const log = axis.type === "log";
  const values = shown.flatMap(s => s.data.data).filter(row => row[1] != null)
    .flatMap(([, y, lo, hi]) => [y, hi ?? y, log ? Math.max(lo ?? y, y / 3) : lo ?? y]).map(v => log ? Math.log(v) : v);
  const lo = values.reduce((a, b) => Math.min(a, b), Infinity), hi = values.reduce((a, b) => Math.max(a, b), -Infinity);
  const [min, max] = [lo - (hi - lo) / 20, hi + (hi - lo) / 20].map(v => log ? Math.exp(v) : v);
  return lo < hi ? {...axis, min, max} : axis;
}

const categories = (panel, width) => panel.option.yAxis[0].data.map(name => broken(name, 0.4 * width).join("\n"));

// neededHeight is what a panel's names take, in pixels: their lines beside a plot, or their length under it.
function neededHeight(panel, width) {
  const beside = isTurned(panel) ? panel.xNames : panel.yNames ?? panel.option.yAxis[0].data ?? [];
  const below = panel.xNames && !isTurned(panel) && !fitBeside(panel.xNames, width) ? uprightRoom(panel.xNames) : 0;
  const lines = Math.max(0, ...beside.map(name => broken(name, 0.4 * width).length));
  return below + Math.max(below && 140, lines && 40 + beside.length * (6 + LINE_HEIGHT * lines));
}

function panelOption(panel, hidden, width) {
  const shown = panel.looks.map((look, i) => ({look, data: panel.option.series[i]})).filter(s => !hidden.has(s.data.name));
  const {xAxis: [x], yAxis: [given]} = panel.option, y = panel.refit ? fitted(given, shown) : given;
  const flat = y.type === "category", turned = isTurned(panel);
  const series = shown.map(styledSeries).map(s => ({...s, encode: turned ? {x: 1, y: 0} : {x: 0, y: 1}}));
  shown.forEach(({look: {kind = LINE}, data}, slot) => {
    if (kind === LINE) series.push(...bands(data, panel.band, y));
    else if (kind !== RULES) series.push(whiskers(data, kind, slot, shown.length, flat ? x : y, turned));
  });
  const mostlyPoints = shown.some(s => s.look.kind === POINTS) && !shown.some(s => !s.look.kind && s.data.data.length > 2);
  const place = at => mostlyPoints && panel.xNames?.[Math.floor(panel.xNames.length * (at - x.min) / (x.max - x.min))] || String(at);
  const axes = (axis, names, horizontal) => names ? namedAxes(styledAxis(axis, horizontal), names, horizontal, width)
    : axis.type === "log" ? logAxes(styledAxis(axis, horizontal), horizontal, horizontal ? Math.max(3, Math.min(8, Math.floor(width / 55))) : 7)
    : styledAxis({...axis, minInterval: panel.whole?.[horizontal ? 0 : 1] ? 1 : 0}, horizontal);
  return {
    animation: false, series,
    xAxis: turned ? axes(y, null, true) : axes(x, panel.xNames, true),
    yAxis: turned ? axes({...x, inverse: true}, panel.xNames, false) : axes(flat ? {...y, data: categories(panel, width)} : y, panel.yNames, false),
    grid: {left: 6, right: panel.field ? 70 : 16, top: 8, bottom: 6, containLabel: true},
    tooltip: {trigger: mostlyPoints ? "item" : "axis", confine: true, formatter: items => tooltip(items, flat, series, place)},
    ...panel.field && fieldOption(panel.field),
  };
}

// mount starts ECharts in a box once that has a width, which a hidden box lacks.
function mount(box, option, height = () => 0) {
  let chart, width = 0;
  const fit = () => {
    if (!box.clientWidth || box.clientWidth === width) return;
    width = box.clientWidth; // labels are broken to suit it
    box.style.minHeight = `${height()}px`;
    (chart ??= echarts.init(box, null, {renderer: "svg"})).setOption(option(), true);
    chart.resize();
    chart.getZr().refreshImmediately();
  };
  const observer = new ResizeObserver(() => setTimeout(fit)); // an observer may not resize its own box
  observer.observe(box);
  return {
    fit, refresh: () => chart?.setOption(option(), true),
    dispose: () => { observer.disconnect(); box.remove(); chart?.dispose(); },
  };
}

// A browser lays out a printed page without running scripts, so the charts are drawn at the paper's width beforehand.
function onPrinting(root, draw) {
  for (const [event, printing] of [["beforeprint", true], ["afterprint", false]]) {
    addEventListener(event, () => {
      Object.assign(root.style, printing ? {width: `${PRINT_WIDTH}px`, padding: 0} : {width: "100%", padding: "6px"});
      draw(printing).forEach(chart => chart.fit());
    });
  }
}

function legendButton(series, look, hidden, changed) {
  const stroke = look.kind === BARS ? "9px solid" : look.kind === POINTS ? "0" : look.dash ? `2px ${look.dash[0] > 2 ? "dashed" : "dotted"}` : "2px solid";
  const swatch = element("span", `display:inline-grid;place-items:center;width:26px;margin-right:4px;vertical-align:middle;color:${series.color}`,
    element("span", `grid-area:1/1;width:100%;border-top:${stroke}`),
    element("span", "grid-area:1/1", GLYPHS[look.marker ?? 0][look.hollow ? 1 : 0] ?? ""));
  const button = element("button", "border:0;background:none;font:inherit;color:inherit;cursor:pointer;margin:1px;padding:2px 7px;border-radius:4px;overflow-wrap:anywhere", swatch, series.name);
  const paint = () => {
    const on = !hidden.has(series.name);
    Object.assign(button.style, {color: on ? "inherit" : "#666", background: on && hidden.size ? "#e8eef3" : "none"});
    swatch.style.opacity = on ? 1 : 0.45;
    button.setAttribute("aria-pressed", on);
  };
  button.onclick = () => {
    if (!hidden.delete(series.name)) hidden.add(series.name);
    changed();
  };
  paint();
  return Object.assign(button, {paint});
}

// drawView fills the stage and returns the charts in it.
function drawView(stage, view, hidden, printing) {
  const charts = [], buttons = new Map();
  const tiles = view.panels.flatMap((panel, k) => {
    const {xAxis: [across], yAxis: [up]} = panel.option, turned = isTurned(panel), [x, y] = turned ? [up, across] : [across, up];
    const height = turned ? 0 : view.height * PIXELS_PER_POINT - (x.name ? 28 : 12);
    const box = element("div", `min-width:0;height:${printing ? Math.min(height, PRINT_HEIGHT) : height}px`);
    if (!panel.looks.length && !panel.field) return k && isTurned(view.panels[k - 1]) ? [] : element("div", "");
    charts.push(mount(box, () => panelOption(panel, hidden, box.clientWidth), () => neededHeight(panel, box.clientWidth)));
    panel.looks.forEach((look, i) => {
      const series = panel.option.series[i];
      if (series.name && !buttons.has(series.name)) {
        buttons.set(series.name, legendButton(series, look, hidden, () => {
          buttons.forEach(button => button.paint());
          charts.forEach(chart => chart.refresh());
        }));
      }
    });
    const yLabel = element("div", "writing-mode:vertical-rl;rotate:180deg;text-align:center;height:0;min-height:100%", ...breakable(y.name));
    return element("div", `min-width:0;break-inside:avoid;overflow-wrap:anywhere;grid-column:${turned ? "1/-1" : "auto"}`,
      element("div", "text-align:center;font-size:13px", panel.title ?? ""),
      element("div", "display:grid;grid-template-columns:auto 1fr", yLabel, box),
      element("div", `text-align:center;padding:0 16px 0 ${turned ? "30%" : "40px"}`, ...breakable(x.name)));
  });
  stage.style.cssText = `max-width:${view.width * PIXELS_PER_POINT}px;break-inside:${tiles.length > 4 ? "auto" : "avoid"}`;
  stage.replaceChildren(
    view.title ? element("div", "font-size:16px;margin-bottom:4px;break-after:avoid", view.title) : "",
    element("div", `display:grid;gap:8px;grid-template-columns:repeat(auto-fit,minmax(max(min(100%,${view.panels.some(p => p.field) ? 300 : printing ? 150 : 175}px),100% / ${view.columns} - 8px),1fr))`, ...tiles),
    element("div", "text-align:center;break-before:avoid", ...buttons.values()),
    element("div", "font-size:11px;margin-top:2px;break-before:avoid", view.caption ?? ""));
  return charts;
}

function controlElement(control, chosen) {
  const input = element(control.slider ? "input" : "select", "margin:0 6px;vertical-align:middle;font:inherit");
  const readout = element("span", "", control.slider ? control.choices[control.start] : "");
  if (control.slider) Object.assign(input, {type: "range", min: 0, max: control.choices.length - 1});
  else input.append(...control.choices.map((choice, i) => new Option(choice, i)));
  Object.assign(input, {value: control.start, autocomplete: "off"}); // or Back would restore it, and not the view
  input.oninput = () => {
    if (control.slider) readout.textContent = control.choices[input.value];
    chosen(Number(input.value));
  };
  return element("label", "display:inline-block;margin:0 16px 8px 0;font-size:14px", control.label, input, readout);
}

// go-echarts marks the source of a function by putting __f__ on both sides.
function parseForeignOption(text) {
  return JSON.parse(text, (_, value) =>
    typeof value === "string" && /^__f__.*__f__$/s.test(value) ? new Function(`return (${value.slice(5, -5)})`)() : value);
}

// unpacked returns the views, which a large page holds as gzip in base 64.
async function unpacked(views) {
  const bytes = Uint8Array.from(atob(views), letter => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

window.gsaCharts1 = async (root, spec) => {
  if (typeof spec.views === "string") spec.views = await unpacked(spec.views);
  const stage = element("div", ""), controls = spec.controls ?? [];
  root.style.cssText = "font:12px 'Liberation Sans',Arial,Helvetica,sans-serif;color:#222;background:#fff;padding:6px;flex:1;min-width:0;width:100%;box-sizing:border-box";
  if (spec.option) {
    stage.style.cssText = "max-width:900px;height:450px";
    root.replaceChildren(stage);
    const chart = mount(stage, () => parseForeignOption(spec.option));
    onPrinting(root, () => [chart]);
    return;
  }
  const choices = controls.map(control => control.start), hidden = new Set();
  for (const panel of spec.views.flatMap(view => view.panels)) {
    panel.looks.forEach((look, i) => look.hidden && hidden.add(panel.option.series[i].name));
  }
  let charts = [];
  // Views that are the pages of one figure are all printed.
  const redraw = printing => {
    charts.forEach(chart => chart.dispose());
    const index = controls.reduce((sum, control, i) => sum * control.choices.length + choices[i], 0), all = printing && spec.paged;
    menus.hidden = Boolean(all) || !controls.length; // a page could break after it, even if it is empty
    stage.replaceChildren();
    return charts = (all ? spec.views : [spec.views[index]]).flatMap(view => drawView(stage.appendChild(element("div", "")), view, hidden, printing));
  };
  const menus = element("div", "", ...controls.map((control, i) => controlElement(control, choice => { choices[i] = choice; redraw(); })));
  root.replaceChildren(menus, stage);
  onPrinting(root, redraw);
  redraw();
};
