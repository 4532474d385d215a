// The results, unpacked from the JSON that page.cpp writes.
'use strict';

// Okabe and Ito's colours, which stay apart for colour-blind readers.
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'];
const INK = '#222222';
const GREY = '#777777';
const AIR_CONSTANT = 287.05;

function bytesOf(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; ++i) bytes[i] = text.charCodeAt(i);
  return bytes;
}

function unpack(values) {
  if (Array.isArray(values)) return values;
  return 'f64' in values ? new Float64Array(bytesOf(values.f64).buffer) :
                           new Float32Array(bytesOf(values.f32).buffer);
}

/** A table as an array of rows. `total` also counts those that the page has no room for. */
function rowsOf(table) {
  const rows = Object.assign([], {total: table?.rows ?? 0, units: {}});
  for (const {name, units, values} of table?.columns ?? []) {
    rows.units[name] = units;
    unpack(values).forEach((value, i) => (rows[i] ??= {})[name] = value);
  }
  return rows;
}

/** The least and the greatest of the finite values. */
function boundsOf(values) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  return [low, high];
}

function greatestBy(items, score) {
  let [best, record] = [undefined, -Infinity];
  for (const item of items) {
    const value = score(item);
    if (value > record) [best, record] = [item, value];
  }
  return best;
}

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}

/** On the line through the points, whose `xs` ascend; NaN beyond its ends. */
function interpolate(xs, ys, x) {
  let [low, high] = [0, xs.length - 1];
  if (!(x >= xs[low] && x <= xs[high])) return NaN;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (xs[middle] <= x) {
      low = middle;
    } else {
      high = middle;
    }
  }
  if (x === xs[high]) return ys[high];
  return ys[low] + (ys[high] - ys[low]) * (x - xs[low]) / (xs[high] - xs[low]);
}

/** The thinned histories of one dataset, as histories.cpp packs them. */
class Series {
  constructor(packed, ids) {
    this.packed = packed.samples;
    this.units = packed.units;
    this.ids = ids;
    this.low = unpack(packed.low);
    this.high = unpack(packed.high);
  }

  /** The rows and values of one history. Those before it are skipped, since sizes vary. */
  samples(column) {
    const bytes = this.bytes ??= bytesOf(this.packed);
    let at = 0;
    const varint = () => {
      let [number, scale] = [0, 1];
      for (; bytes[at] >= 128; scale *= 128) number += scale * (bytes[at++] - 128);
      return number + scale * bytes[at++];
    };
    for (let skipped = 0; skipped < column; ++skipped) {
      for (let left = varint(); left > 0; --left, at += 2) varint();
    }
    const [rows, values] = [[], []];
    const range = this.high[column] - this.low[column];
    for (let left = varint(), row = 0; left > 0; --left, at += 2) {
      rows.push(row += varint());
      values.push(this.low[column] + range * (bytes[at] + 256 * bytes[at + 1]) / 65535);
    }
    return {rows, values};
  }
}

/** One results file. */
class Run {
  constructor(packed, label, colour) {
    Object.assign(this, {packed, label, colour, about: packed.about, tables: new Map()});
    this.steady = this.about.analysis === 'steady';
    this.hammer = this.about.analysis === 'water_hammer';
    this.weight = this.about.density * this.about.gravity;
    this.gas = 'scale_height' in this.about;
    this.series = new Map(
        (packed.series ?? []).map(one => [one.name, new Series(one, packed.axes[one.axis])]));
    if (this.series.has('head')) this.series.set('pressure', this.series.get('head'));
    this.time = packed.time && {rows: unpack(packed.time.rows), values: unpack(packed.time.values)};
    this.duration = this.time?.values.at(-1) ?? 0;
  }

  table(name) {
    if (!this.tables.has(name)) this.tables.set(name, rowsOf(this.packed.tables[name]));
    return this.tables.get(name);
  }

  lines(attribute) { return (this.about[attribute] ?? '').split('\n').filter(Boolean); }

  /** The rows of `peaks` for 'highest' or 'lowest': the extreme, then that among the nodes. */
  peaks(side) { return this.table('peaks').filter(row => row.side === side); }

  /** As Medium::pressure() has it. */
  pressure(head, elevation) {
    if (!this.gas) return (head - elevation) * this.weight;
    const {scale_height: scale, atmospheric_pressure, air_temperature, gravity} = this.about;
    const inside = Math.sqrt(1 + head / scale) * Math.exp(-elevation / (2 * scale));
    return atmospheric_pressure *
        (inside - Math.exp(-gravity * elevation / (AIR_CONSTANT * air_temperature)));
  }

  /** Words for the scenario of that number, if this is the worst of a design. */
  inScenario(index) {
    return this.scenarios?.[index] === undefined ? '' : `, in “${this.scenarios[index]}”`;
  }

  get network() { return this.builtNetwork ??= new Network(this); }

  /** `{x, y}` in SI, or undefined if the element was not recorded. */
  history(name, id) {
    const column = this.series.get(name)?.ids.indexOf(id) ?? -1;
    if (column < 0) return undefined;
    let {rows, values} = this.series.get(name).samples(column);
    // An extended period holds each state until the next row; only the tanks move between them.
    if (this.about.analysis === 'extended_period' && !/^tank_(level|volume)$/.test(name)) {
      const held = i => i > 0 && rows[i] === rows[i - 1] + 1;
      values = values.flatMap((value, i, all) => held(i) ? [all[i - 1], value] : [value]);
      rows = rows.flatMap((row, i) => held(i) ? [row, row] : [row]);
    }
    const x = rows.map(row => interpolate(this.time.rows, this.time.values, row));
    if (name !== 'pressure' || this.gas) return {x, y: values};
    const {elevation} = this.network.node(id);
    return {x, y: values.map(head => this.pressure(head, elevation))};
  }
}

function runsOf(results) {
  const names = results.runs.map(run => run.file.replace(/\.h5$/, ''));
  const distinct = new Set(names).size === names.length;
  return results.runs.map(
      (run, i) => new Run(run, distinct ? names[i] : `${names[i]} (${i + 1})`, COLOURS[i]));
}
