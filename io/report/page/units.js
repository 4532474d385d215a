// Values stay in SI until they are shown.

const FOOT = 0.3048;
const GALLON = 231 * 0.0254 ** 3;

class Unit {
  /** `size` is in SI; `decimals` is the least that a figure shows. */
  constructor(label, size = 1, decimals = 0) { Object.assign(this, {label, size, decimals}); }

  /** Four digits of `scale`, which is the greatest of the figures that stand together. */
  figure(value, scale = value) {
    if (!Number.isFinite(value)) return '–';
    const magnitude = Math.abs(scale / this.size);
    const wanted = magnitude > 1e-9 ? 3 - Math.floor(Math.log10(magnitude)) : 0;
    const decimals = Math.min(Math.max(wanted, this.decimals), 9);
    const text = (value / this.size).toFixed(decimals);
    return Number(text) === 0 ? text.replace('-', '') : text.replace('-', '−');
  }

  text(value, scale = value) { return `${this.figure(value, scale)}\u00a0${this.label}`.trim(); }

  /** The decimals of `error`, rounded up to one figure; no more than `scale` would be given. */
  decimalsFor(error, scale) {
    let decimals = this.figure(0, scale).split('.')[1]?.length ?? 0;
    while (decimals > 0 && error / this.size > 9 * 10 ** -decimals) --decimals;
    return decimals;
  }

  /** To the digits that the error supports, if there is one. */
  supported(value, error, scale = value) {
    return error > 0 ?
        fixedUnit(this.label, this.size, this.decimalsFor(error, scale)).text(value) :
        this.text(value, scale);
  }

  /** Such as `15.6 ± 0.1 bar`, if there is an error. */
  uncertain(value, error, scale = value) {
    if (!(error > 0)) return this.text(value, scale);
    const decimals = this.decimalsFor(error, scale);
    const unit = fixedUnit(this.label, this.size, decimals);
    const last = this.size * 10 ** -decimals;
    return `${unit.figure(value)}\u00a0±\u00a0${unit.text(Math.ceil(error / last) * last)}`;
  }

  title(name) { return this.label ? `${name} (${this.label})` : name; }
}

/** A unit whose figures always have the same decimals. */
function fixedUnit(label, size, decimals) {
  const unit = new Unit(label, size, decimals);
  return Object.assign(
      unit, {figure: value => Unit.prototype.figure.call(unit, value, 1e9 * size)});
}

const COUNT = fixedUnit('', 1, 0);

function timeUnit(seconds) {
  if (seconds >= 3 * 3600) return new Unit('h', 3600);
  return seconds >= 1200 ? new Unit('min', 60) : new Unit('s');
}

/** The units of one page, sized to its flows, pressures and durations. */
class Units {
  /** `system` is as wordings.cpp writes it. */
  constructor({us, chosen, wordings}, runs) {
    this.wordings = new Map(wordings);
    const largest = (table, column) =>
        boundsOf(runs.flatMap(run => run.table(table).map(row => Math.abs(row[column]))))[1];
    const either = (si, customary) => new Unit(...(us ? customary : si));
    const large = Math.max(largest('pipes', 'flow'), largest('equipment', 'flow')) >= 3;
    this.length = either(['m', 1, 1], ['ft', FOOT, 1]);
    this.head = either(['m', 1, 2], ['ft', FOOT, 1]);
    this.bore = either(['mm', 1e-3], ['in', 0.0254]);
    this.pressure = either(['bar', 1e5, 2], ['psi', 6894.757293168, 1]);
    this.flow = large ? either(['m³/s'], ['ft³/s', FOOT ** 3]) :
                        either(['L/s', 1e-3], ['US gal/min', GALLON / 60]);
    this.gas = runs[0].gas;
    if (this.gas) {
      const most =
          Math.max(largest('extremes', 'pressure_max'), largest('extremes', 'pressure_min'));
      if (most < 1e5)
        this.pressure = either(most < 1e4 ? ['Pa'] : ['kPa', 1e3], ['in H₂O', 249.08891]);
      this.flow = either(['m³/h', 1 / 3600], ['ft³/min', FOOT ** 3 / 60]);
    }
    const own = (kind, usual) => kind in chosen ? new Unit(...chosen[kind]) : usual;
    [this.length, this.head] = [own('length', this.length), own('length', this.head)];
    [this.bore, this.flow] = [own('diameter', this.bore), own('flow', this.flow)];
    this.pressure = own('pressure', this.pressure);
    /** For the head of a pump, which for a fan is a pressure. */
    this.rise =
        this.gas ? new Unit(this.pressure.label, this.pressure.size / runs[0].weight) : this.head;
    this.massFlow = either(['kg/s'], ['lb/s', 0.45359237]);
    this.volume = own('volume', either(['m³'], ['ft³', FOOT ** 3]));
    this.speed = own('velocity', either(['m/s'], ['ft/s', FOOT]));
    this.power = own('power', either(['kW', 1e3], ['hp', 745.69987158]));
    this.force = own('force', either(['kN', 1e3], ['lbf', 4.4482216152605]));
    this.mass = either(['kg'], ['lb', 0.45359237]);
    this.temperature = either(['K'], ['°R', 5 / 9]);
    this.area = either(['cm²', 1e-4], ['in²', 0.0254 ** 2]);
    this.resistance = either(['s²/m⁶'], ['s²/ft⁶', FOOT ** -6]);
    this.inertia = either(['kg·m²'], ['lb·ft²', 0.45359237 * FOOT ** 2]);
    this.energy = new Unit('kWh', 3.6e6);
    this.share = new Unit('%', 0.01);
    this.plain = new Unit('');
    this.time = timeUnit(Math.max(...runs.map(run => run.duration)));
  }

  /** One of pipewave's sentences in these units, less folders and advice about commands. */
  say(text = '') {
    const aboutCommands = clause => /"pipewave | --[a-z]/.test(clause);
    return (this.wordings.get(text) ?? text)
        .replace(/^(?:[^:"]*\/)?([^\/:"]+):(\d+):\d+: /, '$1, line $2: ')
        .split('; ')
        .filter(clause => !aboutCommands(clause))
        .join('; ');
  }

  ofLimit(limit) {
    return {max_velocity: this.speed, max_reverse_speed: this.share}[limit] ?? this.pressure;
  }

  /** For a `units` attribute of the results file. */
  of(si) {
    const known = new Map([
      ['m', this.head], ['Pa', this.pressure], ['m3/s', this.flow], ['m3', this.volume],
      ['m/s', this.speed], ['W', this.power], ['J', this.energy], ['kg/s', this.massFlow],
      ['N', this.force], ['m2', this.area], ['kg', this.mass], ['K', this.temperature],
      ['kg*m2', this.inertia], ['1', this.plain]
    ]);
    return known.get(si) ?? new Unit(si);
  }

  /** For a value of the case that a study varies. */
  ofPath(path, si) {
    return si === 'm' && /(diameter|roughness|thickness)$/.test(path) ? this.bore : this.of(si);
  }
}
