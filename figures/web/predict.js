// Predicts as dgsmal's Model.Predict does, from the same draws of the posterior:
// dgsmal/predictor.go and dgsmal/internal/analysis/surrogate/portable.go describe the data.

const [HINGE, ONSET, STEP, BUMP, WAVE, PRODUCT] = [0, 1, 2, 3, 4, 5];

function floats(Type, text) {
  const letters = atob(text ?? ""), bytes = new Uint8Array(letters.length);
  for (let k = 0; k < bytes.length; k++) bytes[k] = letters.charCodeAt(k);
  return new Type(bytes.buffer);
}

const warp = (a, u) => a ? Math.expm1(a * u) / Math.expm1(a) : u;

function factor({shape, length, weight}, distance) {
  const r = distance / length, s = Math.sqrt(3) * r;
  const correlation = shape === 0 ? Math.exp(-r * r / 2) : shape === 1 ? (1 + s + s * s / 3) * Math.exp(-s) : (1 + r) * Math.exp(-r);
  return 1 - weight + weight * correlation;
}

const weighed = (start, pairs, v) => (pairs ?? []).reduce((sum, [row, weight]) => sum + weight * v[row], start);

function ridge({profile, sharp, box, width, start, arms, leaks}, v) {
  if (profile === PRODUCT) return arms.slice(0, 2).reduce((product, [row]) => product * v[row], 1);
  const s = weighed(box ? Math.min(...arms.map(([row, sign, limit]) => sign * v[row] - limit))
    : arms.reduce((sum, [row, weight, bend]) => sum + weight * v[row] + bend * (v[row] ** 2 - 1), start), leaks, v);
  switch (profile) {
    case HINGE: return sharp ? Math.max(s, 0) : (s + Math.hypot(s, 2 * width)) / 2;
    case ONSET: return Math.max(s, 0) ** 2;
    case STEP: return 1 / (1 + Math.exp(-s / width));
    case BUMP: return Math.exp(-((s / width) ** 2) / 2);
    case WAVE: return Math.sin(s / width);
    default: return 1;
  }
}

function outputOf({output: [a, mean, sd, reach], floor, ceiling}, z) {
  const t = mean + sd * z;
  if (floor && t <= 0) return 0;
  if (ceiling && t >= 1) return 1;
  const within = Math.min(Math.max(t, -reach), 1 + reach), y = warp(a, within);
  return y + (a ? a * (y + 1 / Math.expm1(a)) : 1) * (t - within);
}

// memberAt returns the warped point, its kernel row, and the sum of each state's ridges.
function memberAt(member, runs, u, v) {
  const point = u.map((value, i) => warp(member.warps[i], value)), row = [];
  for (let from = 0; from < runs.length; from += u.length) {
    const products = [...member.scales];
    for (const f of member.factors) {
      const value = factor(f, Math.abs(point[f.input] - warp(member.warps[f.input], runs[from + f.input])));
      for (const g of f.terms) products[g] *= value;
    }
    row.push(products.reduce((a, b) => a + b));
  }
  const ridges = member.states.map(terms => terms.reduce((sum, t) => sum + weighed(t.height, t.slopes, v) * ridge(t, v) - t.height * t.centre, 0));
  return {member, point, row, ridges};
}

function drawsAt({constants, frequencies, cosines, sines, kernelRows}, {member, point, row, ridges}) {
  const phases = new Float64Array(cosines.length / constants.length);
  for (let k = 0; k < frequencies.length; k += 3) phases[frequencies[k]] += frequencies[k + 2] * point[frequencies[k + 1]];
  const cos = phases.map(Math.cos), sin = phases.map(Math.sin);
  const dot = (weights, path, values) => values.reduce((sum, value, k) => sum + weights[path * values.length + k] * value, 0);
  return constants.map((constant, path) =>
    outputOf(member, constant + dot(cosines, path, cos) + dot(sines, path, sin) + dot(kernelRows, path, row) + ridges[path % ridges.length]));
}

// modelOf returns the function from a point of the unit cube to a value and its interval.
function modelOf(model) {
  if (!model.batches) return () => [model.offset, model.offset, model.offset];
  const runs = floats(Float64Array, model.runs);
  const batches = model.batches.map(b => ({
    constants: b.constants, frequencies: floats(Float32Array, b.frequencies), cosines: floats(Float32Array, b.cosines),
    sines: floats(Float32Array, b.sines), kernelRows: floats(Float64Array, b.kernelRows),
  }));
  return u => {
    const v = model.standards.map(([i, centre, spread, level]) => ((level < 0 ? u[i] : Number(Math.abs(u[i] - level) < 1e-6)) - centre) / spread);
    const members = model.members.map(member => memberAt(member, runs, u, v));
    const draws = batches.flatMap((batch, k) => drawsAt(batch, members[k % members.length])).sort((a, b) => a - b);
    const [lo, median, hi] = [0.05, 0.5, 0.95].map(p => draws[Math.ceil(p * draws.length) - 1]);
    const value = model.offset + model.scale * median, side = end => Math.hypot(model.stretch * (end - median), model.extra);
    return [value, value - side(lo), value + side(hi)];
  };
}

// predictorOf returns the function from a point to an output's one estimate, or to those of a series' steps.
function predictorOf(subject) {
  const models = subject.models.map(modelOf);
  return u => {
    const parts = models.map(model => model(u));
    return subject.steps?.map(({mean, rest, shapes}) => {
      const value = shapes.reduce((sum, shape, k) => sum + shape * parts[k][0], mean);
      const half = Math.hypot(rest, ...shapes.map((shape, k) => shape * (parts[k][2] - parts[k][1]) / 2));
      return [value, value - half, value + half];
    }) ?? parts;
  };
}
