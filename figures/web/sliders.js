// Builds the report's sliders. predict.js is in scope. Users' text only ever becomes text nodes.

function node(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// worded follows internal/sheet: the digits that the interval justifies, which is rounded outward.
function worded([value, lo, hi]) {
  const size = Math.max(Math.abs(lo), Math.abs(hi));
  if (!(hi - lo > 1e-12 * size)) return short(value, 6);
  const place = Math.floor(Math.log10((hi - lo) / 3) + 1e-9), unit = 10 ** place;
  const write = units => !units ? "0" : size < 1e-3 || size >= 1e7
    ? (units * unit).toExponential(String(Math.abs(units)).length - 1).replace("+", "") : (units * unit).toFixed(Math.max(0, -place));
  return `${write(Math.round(value / unit))} [${write(Math.floor(lo / unit + 1e-6))}, ${write(Math.ceil(hi / unit - 1e-6))}]`;
}

// unbroken lets a line end between numbers only.
const unbroken = text => text.split(/( )/).map(word => word === " " ? word : node("span", {className: "whole"}, word));

function short(value, digits) {
  const rounded = Number(value.toPrecision(digits));
  return Math.abs(rounded) < 1e7 ? String(rounded) : rounded.toExponential().replace("+", "");
}

// A scale starts as the runs' range, and grows to hold each prediction, so that it does not jump about.
function scaleOf(range) {
  let [least, most] = range;
  return estimates => {
    for (const [, lo, hi] of estimates) [least, most] = [Math.min(least, lo), Math.max(most, hi)];
    const digits = 3 + Math.ceil(Math.log10(Math.max(1, Math.abs(most) / (most - least))));
    return {at: value => 100 * (value - least) / (most - least), least: short(least, digits), most: short(most, digits)};
  };
}

function gauge(subject) {
  const scale = scaleOf(subject.range), readout = node("output", {}), [band, mark, least, most] = ["band", "mark", "", ""].map(className => node("span", {className}));
  return {
    readout, parts: [node("div", {className: "track"}, band, mark), node("div", {className: "ends"}, least, most)],
    show(estimates) {
      const [[value, lo, hi]] = estimates, s = scale(estimates);
      readout.replaceChildren(...unbroken(worded(estimates[0])));
      band.style.cssText = `left:${s.at(lo)}%;width:${s.at(hi) - s.at(lo)}%`;
      mark.style.left = `${s.at(value)}%`;
      [least.textContent, most.textContent] = [s.least, s.most];
    },
  };
}

// A curve's readout is for the step that the pointer was last over.
function curve({range, steps}) {
  const scale = scaleOf(range), readout = node("output", {}), picture = node("div", {className: "curve"}), [least, most] = [0, 1].map(() => node("div", {className: "ends"}));
  picture.innerHTML = `<svg viewBox="0 0 100 100" preserveAspectRatio="none"><polygon/><polyline/><path/></svg>`;
  const [band, line, rule] = picture.firstChild.children, across = k => 100 * (steps[k].place - steps[0].place) / (steps.at(-1).place - steps[0].place || 1);
  let latest, step = steps.length >> 1;
  const read = () => {
    readout.replaceChildren(`${steps[step].label}: `, ...unbroken(worded(latest[step])));
    rule.setAttribute("d", `M${across(step)} 0v100`);
  };
  picture.onpointermove = picture.onpointerdown = ({clientX}) => {
    const {left, width} = picture.getBoundingClientRect();
    const distances = steps.map((_, k) => Math.abs(across(k) - 100 * (clientX - left) / width));
    step = distances.indexOf(Math.min(...distances));
    read();
  };
  return {
    readout, parts: [most, picture, least, node("div", {className: "ends"}, node("span", {}, "from " + steps[0].label), node("span", {}, "to " + steps.at(-1).label))],
    show(estimates) {
      const s = scale(latest = estimates), points = column => estimates.map((e, k) => `${across(k)},${100 - s.at(e[column])}`);
      band.setAttribute("points", [...points(1), ...points(2).reverse()].join(" "));
      line.setAttribute("points", points(0).join(" "));
      [least.textContent, most.textContent] = [s.least, s.most];
      read();
    },
  };
}

function control(slider, moved) {
  const input = slider.choice ? node("select", {}, ...slider.labels.map((label, k) => new Option(label, k)))
    : node("input", {type: "range", min: 0, max: slider.labels.length - 1});
  const readout = node("output", {}), label = () => readout.value = input.ariaValueText = slider.labels[input.value];
  const reset = () => { input.value = slider.start; label(); };
  input.autocomplete = "off"; // or Back would restore it, and not the prediction
  input.oninput = () => { label(); moved(); };
  reset();
  return {slider, input, reset, row: node("label", {}, node("span", {}, slider.name), readout, input)};
}

function showSliders(root, {sliders, subjects}) {
  const SHOWN = 12, warning = node("p", {className: "box", hidden: true});
  const views = subjects.map(subject => ({subject, predict: predictorOf(subject), ...(subject.steps ? curve : gauge)(subject)}));
  const controls = sliders.map(slider => control(slider, update));
  function update() {
    const u = controls.map(c => c.slider.u[c.input.value]);
    for (const view of views) view.show(view.readout.estimates = view.predict(u));
    const outside = controls.filter(c => c.slider.outside.includes(Number(c.input.value))).map(c => c.slider.name);
    const failing = subjects.filter(s => s.failing && failsAt(s.failing, u)).map(s => s.name);
    warning.hidden = !outside.length && !failing.length;
    warning.textContent = (outside.length ? `The runs do not reach this value of ${outside.join(", ")}, so the model extrapolates. ` : "")
      + (failing.length ? `Runs near this point failed to give ${failing.join(", ")}, so a run here may fail too.` : "");
  }
  const rows = [...controls].sort((a, b) => a.slider.rank - b.slider.rank).map(c => c.row);
  const rest = rows.length > SHOWN ? [node("details", {}, node("summary", {}, `${rows.length - SHOWN} more`), ...rows.slice(SHOWN))] : [];
  const cards = views.map(({subject, readout, parts}) => node("div", {className: "prediction"},
    node("b", {}, subject.name), subject.settled ? " " : node("span", {className: "undecided"}, " (not settled) "), readout, ...parts));
  const reset = node("button", {type: "button", onclick() { controls.forEach(c => c.reset()); update(); }}, "Reset");
  root.replaceChildren(node("div", {}, ...rows.slice(0, SHOWN), ...rest, reset), node("div", {className: "predictions"}, ...cards, warning));
  update();
}
