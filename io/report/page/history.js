// Values against time.

const QUANTITIES = new Map([
  ['pressure', 'Gauge pressure'],
  ['head', 'Head'],
  ['flow', 'Flow'],
  ['flow_to', 'Flow at the far end'],
  ['pump_npsh_available', 'NPSH available'],
  ['pump_npsh_required', 'NPSH required'],
]);
const DEVICE_SERIES = [
  'tank_level', 'pump_speed', 'turbine_speed', 'turbine_opening', 'gas_volume', 'air_volume',
  'valve_opening', 'force'
];
const EVERY = '(all)';

function quantityName(series) { return QUANTITIES.get(series) ?? capitalised(inWords(series)); }

/** The id whose history moves the most; undefined if all are level. */
function liveliest(runs, name, eligible = () => true) {
  const ranges = runs.flatMap(run => {
    const series = run.series.get(name);
    return series?.ids.map((id, i) => ({id, range: series.high[i] - series.low[i]})) ?? [];
  });
  return greatestBy(
             ranges.filter(({id, range}) => range > 1e-9 && eligible(id)), ({range}) => range)
      ?.id;
}

class HistoryPanel {
  /** `id` may be a list of them, to be drawn together. */
  constructor(page, parent, name, id, height) {
    this.page = page;
    const names = new Set(page.runs.flatMap(run => [...run.series.keys()]));
    this.names = [...new Set([...QUANTITIES.keys(), ...names])].filter(one => names.has(one));
    this.quantity = new Chooser(
        'Quantity', this.names.map(quantityName), '',
        text => this.show(this.names.find(one => quantityName(one) === text), this.subject.value));
    this.subject = new Chooser('At', [], '', chosen => this.draw(chosen));
    this.element =
        parent.appendChild(el('div', {className: 'panel'}, controls(this.quantity, this.subject)));
    this.plot = new Plot(this.element, height);
    this.show(name, Array.isArray(id) ? id[0] : id);
    if (Array.isArray(id)) this.draw(id);
  }

  /** Takes another element if this one has no such history. */
  show(name, wanted) {
    const {runs} = this.page;
    this.name = name;
    this.ids = [...new Set(runs.flatMap(run => run.series.get(name)?.ids ?? []))];
    const together = runs.length === 1 && this.ids.length > 1 &&
        this.ids.length <= COLOURS.length && !this.ids.includes(EVERY);
    const options = together ? [EVERY, ...this.ids] : this.ids;
    this.quantity.value = quantityName(name);
    this.subject.offer(
        options, options.includes(wanted) ? wanted : liveliest(runs, name) ?? this.ids[0]);
    this.draw(this.subject.value);
  }

  /** For a click on the map. */
  showElement(id, isNode) {
    const name = !isNode ? 'flow' : this.name === 'head' ? 'head' : 'pressure';
    if (!this.page.runs.some(run => run.series.get(name)?.ids.includes(id))) return false;
    this.show(name, id);
    this.element.scrollIntoView({block: 'nearest'});
    return true;
  }

  describe(line, unit) {
    const {run, id, x, y} = line;
    const {time} = this.page.units;
    const [low, high] = boundsOf(y);
    if (!(low <= high)) return `${line.label}: not known; the case lacks the pump's data for it.`;
    const scale = Math.max(-low, high);
    const at = value =>
        `${unit.text(value, scale)} at ${time.text(x[y.indexOf(value)], run.duration)}`;
    const text = `${line.label}: highest ${at(high)}, lowest ${at(low)}.`;
    if (this.name !== 'head' && this.name !== 'pressure') return text;
    const node = run.network.node(id);
    if (!node) return text;
    const [least, most] = [node[`${this.name}_min`], node[`${this.name}_max`]];
    if (Math.max(most - high, low - least) <= 1e-3 * scale) return text;
    return `${text} Between the recorded rows it ranged from ${unit.text(least, scale)} to ${
        unit.text(most, scale)}.`;
  }

  draw(chosen) {
    const {runs, units} = this.page;
    const {name} = this;
    const ids = Array.isArray(chosen) ? chosen : this.ids.includes(chosen) ? [chosen] : this.ids;
    const historyOf = (run, id) => run.history(name, id) ?? run.history(`probe_${name}`, id);
    const lines =
        runs.flatMap(
                run => ids.map(
                    (id, i) => ({
                      run,
                      id,
                      ...historyOf(run, id),
                      label: runs.length > 1 || this.page.study ? `${run.label}, ${id}` : id,
                      colour: runs.length > 1 ? run.colour : COLOURS[i % COLOURS.length],
                      dash:
                          [undefined, DASHED,
                           DOTTED][(runs.length > 1 ? i : Math.floor(i / COLOURS.length)) % 3],
                    })))
            .filter(line => line.x);
    const si =
        name === 'pressure' ? 'Pa' : runs.find(run => run.series.has(name)).series.get(name).units;
    const unit = si === '1'            ? units.share :
        /^pump_(head|npsh)/.test(name) ? units.rise :
                                         units.of(si);
    const described = lines.map(line => this.describe(line, unit));
    if (!units.gas && lines.length && (name === 'pressure' || name === 'head')) {
      const [{run, id}] = lines;
      const boiling = name === 'head' ? run.network.node(id)?.elevation + run.about.vapour_head :
                                        run.about.vapour_head * run.weight;
      const [low, high] = boundsOf(lines.flatMap(line => boundsOf(line.y)));
      if (low - boiling < 0.1 * (high - low) && (name === 'pressure' || ids.length === 1)) {
        lines.push({
          label: 'Vapour pressure',
          colour: GREY,
          dash: DOTTED,
          x: [0, run.duration],
          y: [boiling, boiling]
        });
      }
    }
    if (name === 'pump_npsh_available' && runs.every(run => run.series.has('pump_npsh_required'))) {
      lines.push(...lines
                     .map(line => ({
                            ...line,
                            ...line.run.history('pump_npsh_required', line.id),
                            label: `${line.label}, required`,
                            dash: DASHED
                          }))
                     .filter(line => line.y.some(Number.isFinite)));
    }
    this.plot.draw({
      x: {name: 'Time', unit: units.time},
      y: {name: quantityName(name), unit},
      lines,
      caption: described.join(' ')
    });
  }
}

/** Returns the panel that a click on the map changes, if there are histories. */
function addHistories(page, title = 'Histories') {
  const runs = page.runs.filter(run => run.duration > 0 && run.series.size);
  if (!runs.length) return undefined;
  const [run] = runs;
  const part = section('histories', title);
  part.append(controls(remark(
      'Drag across a plot to zoom, and double-click to go back. ',
      'Long histories are thinned, with their peaks kept.')));
  const panel = (name, id, height = 220) =>
      new HistoryPanel({...page, runs}, part, name, id, height);
  const devices = () =>
      DEVICE_SERIES.filter(name => liveliest(runs, name)).forEach(name => panel(name, EVERY));
  const chosen = [...groupBy(run.table('report_histories'), row => row.plot).values()]
                     .filter(([{series}]) => run.series.has(series))
                     .map(rows => panel(rows[0].series, rows.map(row => row.id), 280));
  if (chosen.length) return chosen[0];
  if (!run.hammer) devices();
  const [first] = run.series.keys();
  const notTank = id => run.network.node(id)?.type !== 'tank';
  const peak = run.peaks(run.hammer ? 'highest' : 'lowest').at(-1)?.id;
  const opening = liveliest([run], 'pressure', id => id === peak && notTank(id)) ??
      liveliest([run], 'pressure', notTank);
  const main = panel(run.series.has('pressure') ? 'pressure' : first, opening, 300);
  main.element.id = 'history';
  const isDevice = id => run.network.link(id)?.length === 0;
  const flow = run.gas ? 'mass_flow' : 'flow';
  if (liveliest(runs, flow)) panel(flow, liveliest(runs, flow, isDevice));
  if (run.hammer) devices();
  if (run.series.get('pump_npsh_required')?.high.some(Number.isFinite))
    panel('pump_npsh_available', EVERY);
  return main;
}
