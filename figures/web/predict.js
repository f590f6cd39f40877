// Predicts as dgsmal's Model.Predict does, from the same draws of the posterior:
// dgsmal/sliders.go and dgsmal/internal/analysis/model/ensemble/portable.go describe the data.

const [HINGE, STEP, BUMP, WAVE, PRODUCT] = [0, 1, 2, 3, 4], [PLANE, BOX, BAND, ROUND] = [0, 2, 3, 4];
const CURVATURE = 0.15, SIDE_SHIFT = 0.35, EDGE_MEAN = 0.5, BAND_WIDTH = 0.4;

function floats(Type, text) {
  const letters = atob(text ?? ""), bytes = new Uint8Array(letters.length);
  for (let k = 0; k < bytes.length; k++) bytes[k] = letters.charCodeAt(k);
  return new Type(bytes.buffer);
}

const warp = (a, u) => a ? Math.expm1(a * u) / Math.expm1(a) : u;

function factor({Shape, Length, Weight}, distance) {
  const r = distance / Length, s = Math.sqrt(3) * r;
  const correlation = Shape === 0 ? Math.exp(-r * r / 2) : Shape === 1 ? (1 + s + s * s / 3) * Math.exp(-s) : (1 + r) * Math.exp(-r);
  return 1 - Weight + Weight * correlation;
}

const sum = (list, of) => list.reduce((total, item, k) => total + of(item, k), 0);

// ridgeOf returns the function from the standardised inputs v to a ridge's value.
function ridgeOf({Profile, Front, Arms, Count, Sharp, Leaks, LeakCount, Edge, LogWidth, Side}) {
  const filled = (list, count) => list.slice(0, count).map(item => ({Input: 0, Weight: 0, Bend: 0, ...item}));
  const hasEdge = Profile < WAVE, front = hasEdge ? Front : PLANE, arms = filled(Arms, Count), leaks = filled(Leaks, hasEdge ? LeakCount : 0);
  if (Profile === PRODUCT) return v => arms.slice(0, 2).reduce((product, a) => product * v[a.Input], 1);
  const width = Math.exp(LogWidth), start = Profile === WAVE ? -Edge * Math.PI * width : -Edge;
  const norm = Math.hypot(...arms.map(a => a.Weight));
  const plane = v => start + sum(arms, a => a.Weight / norm * (v[a.Input] + (front === PLANE ? 0 : CURVATURE * a.Bend * (v[a.Input] ** 2 - 1))));
  const radius = (Math.sqrt(3) - Side) / 2 * (0.2 + 0.2 * Count);
  const past = {
    [BOX]: v => Math.min(...arms.map(a => Math.sign(a.Weight) * v[a.Input] - Side - SIDE_SHIFT * a.Bend)),
    [BAND]: v => BAND_WIDTH * Math.exp(LogWidth) - Math.abs(plane(v) + EDGE_MEAN),
    [ROUND]: v => (radius ** 2 - Count * sum(arms, a => (a.Weight / norm * (v[a.Input] - a.Bend)) ** 2)) / (2 * radius),
  }[front] ?? plane;
  return v => {
    const s = past(v) + sum(leaks, leak => leak.Weight * v[leak.Input]);
    switch (Profile) {
      case HINGE: return Sharp ? Math.max(s, 0) : (s + Math.hypot(s, 2 * width)) / 2;
      case STEP: return Sharp ? Number(s >= 0) : 1 / (1 + Math.exp(-s / width));
      case BUMP: return Math.exp(-((s / width) ** 2) / 2);
      case WAVE: return Math.sin(s / width);
      default: return 1;
    }
  };
}

function termOf(term) {
  const ridge = ridgeOf(term);
  return v => (term.Height + sum(term.Slopes, (slope, row) => slope * v[row])) * ridge(v) - term.Height * term.Centre;
}

function outputOf({Warp, Mean, SD, Reach, Floor, Ceiling}, z) {
  const t = Mean + SD * z;
  if (Floor && t <= 0) return 0;
  if (Ceiling && t >= 1) return 1;
  const within = Math.min(Math.max(t, -Reach), 1 + Reach), y = warp(Warp, within);
  return y + (Warp ? Warp * (y + 1 / Math.expm1(Warp)) : 1) * (t - within);
}

// memberOf returns the function from a point to its warped form, its kernel row, and the sum of each state's ridges.
function memberOf({Kernel, Warps, States, Output}, runs) {
  const states = States.map(state => (state.Terms ?? []).map(termOf));
  return (u, v) => {
    const point = u.map((value, i) => warp(Warps[i], value)), row = [];
    for (let from = 0; from < runs.length; from += u.length) {
      const products = [...Kernel.Scales];
      Kernel.Terms.forEach((terms, i) => {
        if (!terms) return;
        const value = factor(Kernel.Factors[i], Math.abs(point[i] - warp(Warps[i], runs[from + i])));
        for (let g = 0; g < products.length; g++) if (terms >> g & 1) products[g] *= value;
      });
      row.push(sum(products, product => product));
    }
    return {output: Output, point, row, ridges: states.map(terms => sum(terms, term => term(v)))};
  };
}

function drawsAt({constants, frequencies, cosines, sines, kernelRows}, {output, point, row, ridges}) {
  const phases = new Float64Array(cosines.length / constants.length);
  for (let k = 0; k < frequencies.length; k += 3) phases[frequencies[k]] += frequencies[k + 2] * point[frequencies[k + 1]];
  const cos = phases.map(Math.cos), sin = phases.map(Math.sin);
  const dot = (weights, path, values) => sum(values, (value, k) => weights[path * values.length + k] * value);
  return constants.map((constant, path) =>
    outputOf(output, constant + dot(cosines, path, cos) + dot(sines, path, sin) + dot(kernelRows, path, row) + ridges[path % ridges.length]));
}

// modelOf returns the function from a point of the unit cube to a value and its interval.
function modelOf(model) {
  if (!model.draws) return () => [model.offset, model.offset, model.offset];
  const {Runs, Standards, Members, Batches} = model.draws, runs = floats(Float64Array, Runs), members = Members.map(member => memberOf(member, runs));
  const batches = Batches.map(b => ({
    constants: b.Constants, frequencies: floats(Float32Array, b.Frequencies), cosines: floats(Float32Array, b.Cosines),
    sines: floats(Float32Array, b.Sines), kernelRows: floats(Float64Array, b.KernelRows),
  }));
  return u => {
    const v = Standards.map(([i, centre, spread, level]) => ((level < 0 ? u[i] : Number(Math.abs(u[i] - level) < 1e-6)) - centre) / spread);
    const at = members.map(member => member(u, v));
    const draws = batches.flatMap((batch, k) => drawsAt(batch, at[k % at.length])).sort((a, b) => a - b);
    const [lo, median, hi] = [0.05, 0.5, 0.95].map(p => draws[Math.ceil(p * draws.length) - 1]);
    const value = model.offset + model.scale * median, side = end => Math.hypot(model.stretch * (end - median), model.extra);
    return [value, value - side(lo), value + side(hi)];
  };
}

// predictorOf returns the function from a point to an output's one estimate, or to those of a series' steps.
function predictorOf(subject) {
  const models = subject.models.map(modelOf);
  return u => {
    const parts = models.map(model => model(u)), [least, most] = subject.bounds[Number(u.some(v => v < 0 || v > 1))];
    const estimates = subject.steps?.map(({mean, rest, shapes}) => {
      const value = shapes.reduce((sum, shape, k) => sum + shape * parts[k][0], mean);
      const half = Math.hypot(rest, ...shapes.map((shape, k) => shape * (parts[k][2] - parts[k][1]) / 2));
      return [value, value - half, value + half];
    }) ?? parts;
    return estimates.map(estimate => estimate.map(value => Math.min(Math.max(value, least), most)));
  };
}

// failsAt follows runs.Failing.At.
function failsAt({good, bad}, u) {
  const nearest = points => Math.min(...points.map(p => Math.hypot(...p.map((v, j) => v - u[j]))));
  return nearest(bad) < nearest(good) || u.some((_, j) => [-1, 1].some(sign => {
    const edge = Math.max(...good.map(p => sign * p[j])), beyond = p => sign * p[j] > edge;
    return beyond(u) && bad.some(beyond);
  }));
}
