// The grade line as it moves through time.

const PLAY_SECONDS = 12;
const FRAMES_FROM_NODES = 200;

/** The heads of one run along its links, frame by frame. */
class Frames {
  constructor(run) {
    this.run = run;
    const packed = run.packed.tables.frame_heads;
    this.heads = packed && unpack(packed.columns[0].values);
    this.times = packed ?
        run.table('frame_times').map(row => row.run_time) :
        Array.from(
            {length: FRAMES_FROM_NODES + 1}, (unused, i) => run.duration * i / FRAMES_FROM_NODES);
    this.count = run.table('frame_points').length;
    this.points = groupBy(
        run.table('frame_points').map((row, index) => ({...row, index})),
        row => run.table('pipes')[row.pipe_index].id);
    this.histories = new Map();
  }

  atNode(node, frame) {
    if (!this.histories.has(node)) this.histories.set(node, this.run.history('head', node.id));
    const history = this.histories.get(node);
    return history ? interpolate(history.x, history.y, this.times[frame]) : NaN;
  }

  /** At a row of pointsAlong(). A device has only its ends, which its pipes draw. */
  head({link, distance}, frame) {
    if (!link?.length) return NaN;
    if (!this.heads) {
      const share = distance / link.length;
      return (1 - share) * this.atNode(link.start, frame) + share * this.atNode(link.end, frame);
    }
    const own = this.points.get(link.id) ?? [];
    const along =
        link.offset + Math.min(Math.max(distance, 1e-6 * link.length), (1 - 1e-6) * link.length);
    const next = own.findIndex(point => point.distance >= along);
    if (next < 1) return NaN;
    const pair = own.slice(next - 1, next + 1);
    return interpolate(
        pair.map(point => point.distance),
        pair.map(point => this.heads[frame * this.count + point.index]), along);
  }
}

/** A slider and a button, which move a line over a profile. */
class Film {
  static suits(run) { return run.duration > 0 && run.series.has('head'); }

  constructor(profile) {
    this.profile = profile;
    this.frames = new Frames(profile.run);
    this.slider = el('input', {
      type: 'range',
      name: 'time',
      ariaLabel: 'Time',
      min: 0,
      max: this.frames.times.length - 1,
      value: 0,
      oninput: () => {
        this.pause();
        this.show();
      }
    });
    this.button = button('Play', () => this.timer ? this.pause() : this.play());
    this.clock = el('output');
    this.element = controls(this.button, this.slider, this.clock);
    this.element.classList.add('film');
  }

  play() {
    const last = Number(this.slider.max);
    if (this.slider.valueAsNumber === last) this.slider.value = 0;
    this.button.textContent = 'Pause';
    this.timer = setInterval(() => {
      if (++this.slider.valueAsNumber >= last || !this.slider.isConnected) this.pause();
      if (this.slider.isConnected) this.show();
    }, Math.min(1000 * PLAY_SECONDS / last, 300));
  }

  pause() {
    this.timer = clearInterval(this.timer);
    this.button.textContent = 'Play';
  }

  show() {
    const {run, path, page, plot, asPressure} = this.profile;
    const frame = this.slider.valueAsNumber;
    const points = pointsAlong(path, run).filter(point => point.link?.length);
    const value = point => {
      const head = this.frames.head(point, frame);
      return asPressure ? run.pressure(head, point.elevation) : head;
    };
    this.line = {x: points.map(point => point.x), y: points.map(value)};
    const remarks = [
      `${page.runs.length > 1 ? `${run.label} at` : 'At'} ${
          page.units.time.text(this.frames.times[frame], run.duration)}`,
      run.hammer && !this.frames.heads && 'drawn straight between the nodes',
      !this.line.y.every(Number.isFinite) && 'part of the path was not recorded',
    ];
    this.clock.textContent = remarks.filter(Boolean).join('; ');
    plot.overlay(this.line);
  }
}
