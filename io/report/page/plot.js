// Plots on dygraphs. It writes its titles and legend as markup, so these are our own.

const DASHED = [7, 4];
const DOTTED = [2, 3];
const FONT = '12px system-ui, sans-serif';

/** Rows of `[x, ...ys]`, null where a line has no point. A repeated x, which is a jump, stays. */
function mergedRows(lines, xUnit, yUnit) {
  const next = lines.map(() => 0);
  const rows = [];
  for (;;) {
    const x = Math.min(...lines.map((line, i) => line.x[next[i]] ?? Infinity));
    if (!(x < Infinity)) return rows;
    rows.push([
      x / xUnit.size,
      ...lines.map((line, i) => line.x[next[i]] === x ? line.y[next[i]++] / yUnit.size : null)
    ]);
  }
}

function swatch({colour, dash, width = 1.5, dots}) {
  const sample = el('span', {className: dots && !width ? 'dot' : 'swatch'});
  const style = dash === DOTTED ? 'dotted' : dash ? 'dashed' : 'solid';
  sample.style.borderTop = `${Math.ceil(width)}px ${style} ${colour}`;
  sample.style.color = colour;
  return sample;
}

/** Upright lines with their names, less those that would crowd. */
function drawMarks(context, area, graph, marks, xUnit) {
  let [free, lastLine] = [-Infinity, -Infinity];
  context.save();
  context.font = FONT;
  for (const mark of marks) {
    const x = Math.round(graph.toDomXCoord(mark.x / xUnit.size));
    if (x < area.x - 1 || x > area.x + area.w + 1) continue;
    const width = context.measureText(mark.text).width;
    const left = Math.max(area.x + 3, Math.min(x + 3, area.x + area.w - width - 3));
    if (left < free || x === lastLine) continue;
    context.fillStyle = '#c8c8c8';
    context.fillRect(x, area.y, 1, area.h);
    context.fillStyle = '#555555';
    context.fillText(mark.text, left, area.y + 11);
    [free, lastLine] = [left + width + 10, x];
  }
  context.restore();
}

/** The strip from y − error to y + error, for each unbroken stretch of a line. */
function drawBand(context, area, graph, line, xUnit, yUnit) {
  const corner = (i, side) =>
      graph.toDomCoords(line.x[i] / xUnit.size, (line.y[i] + side * line.errors[i]) / yUnit.size);
  context.save();
  context.beginPath();
  context.rect(area.x, area.y, area.w, area.h);
  context.clip();
  context.beginPath();
  let stretch = [];
  for (let i = 0; i <= line.x.length; ++i) {
    if (Number.isFinite(line.y[i] + line.errors[i])) {
      stretch.push(i);
      continue;
    }
    const outline =
        [...stretch.map(k => corner(k, 1)), ...stretch.reverse().map(k => corner(k, -1))];
    outline.forEach((point, k) => k ? context.lineTo(...point) : context.moveTo(...point));
    stretch = [];
  }
  Object.assign(context, {fillStyle: line.colour, globalAlpha: 0.25});
  context.fill();
  context.restore();
}

function tickText(value) { return String(Number(value.toPrecision(10))).replace('-', '−'); }

class Plot {
  static all = new Set();

  static destroyAll() {
    for (const plot of Plot.all) plot.graph?.destroy();
    Plot.all.clear();
  }

  /** `parent` must be in the page already, since dygraphs measures it. */
  constructor(parent, height = 320) {
    this.legend = el('div', {className: 'legend'});
    this.area = el('div', {className: 'area'});
    this.area.style.height = `${height}px`;
    this.cover = el('canvas', {className: 'cover'});
    this.xTitle = el('div', {className: 'x-title'});
    this.yTitle = el('div', {className: 'y-title'});
    this.caption = el('figcaption');
    parent.append(
        el('figure', {}, this.legend,
           el('div', {className: 'frame'}, this.yTitle, this.area, this.cover), this.xTitle,
           this.caption));
    Plot.all.add(this);
  }

  /** A line `{x, y}` on top of the others, which can be replaced without redrawing them. */
  overlay(line = this.moving, graph = this.graph) {
    this.moving = line;
    if (!line || !graph) return;
    Object.assign(
        this.cover, {width: 2 * this.area.clientWidth, height: 2 * this.area.clientHeight});
    const context = this.cover.getContext('2d');
    const area = graph.getArea();
    context.scale(2, 2);
    context.rect(area.x, area.y, area.w, area.h);
    context.clip();
    context.beginPath();
    line.y.forEach((y, i) => {
      if (!Number.isFinite(y)) return;
      const point = graph.toDomCoords(line.x[i] / this.units.x.size, y / this.units.y.size);
      context[Number.isFinite(line.y[i - 1]) ? 'lineTo' : 'moveTo'](...point);
    });
    Object.assign(context, {strokeStyle: '#7a1fa2', lineWidth: 2.5, lineJoin: 'round'});
    context.stroke();
  }

  /**
   * `x` and `y` are `{name, unit}`. A line is `{label, colour, x, y}` in SI, with x ascending and
   * NaN for a gap, and may have `dash`, `width`, `dots` (a radius), `fill`, and `errors`
   * for a band.
   */
  draw({x, y, lines: given, marks = [], caption = '', zero = false}) {
    const lines = given.filter(line => line.y.some(Number.isFinite));
    this.graph?.destroy();
    this.graph = this.moving = undefined;
    this.cover.width = 0;
    this.units = {x: x.unit, y: y.unit};
    this.xTitle.textContent = x.unit.title(x.name);
    this.yTitle.textContent = y.unit.title(y.name);
    this.caption.textContent = caption;
    const readings = lines.map(() => el('b'));
    const place = el('b', {className: 'place'});
    this.legend.replaceChildren(
        ...lines.map((line, i) => el('span', {}, swatch(line), line.label, readings[i])), place);
    this.area.replaceChildren(lines.length ? '' : remark('There is nothing to draw here.'));
    if (!lines.length) return;

    const rows = mergedRows(lines, x.unit, y.unit);
    const banded = lines.filter(line => line.errors?.some(error => error > 0));
    const edges = banded.flatMap(
        line => [1, -1].map(side => line.y.map((value, i) => value + side * line.errors[i])));
    const [low, high] = boundsOf([...lines.map(line => line.y), ...edges].flatMap(boundsOf))
                            .map(value => value / y.unit.size);
    const scale = Math.max(-low, high);
    const dotted = lines.some(line => line.dots);
    const read = (event, shown, points, row) => {
      const at = shown * x.unit.size;
      place.textContent = `at ${x.unit.text(at, rows.at(-1)[0] * x.unit.size * 0.1)}`;
      lines.forEach((line, i) => {
        const between = line.width === 0 ? NaN : interpolate(line.x, line.y, at);
        const value = rows[row][i + 1] === null ? between : rows[row][i + 1] * y.unit.size;
        const error = line.errors && interpolate(line.x, line.errors, at);
        readings[i].textContent =
            Number.isFinite(value) ? y.unit.uncertain(value, error, scale * y.unit.size) : '';
      });
    };
    // Rounding noise in a level line must not fill the plot.
    const level = high - low <= 1e-6 * scale || scale < 1e-9;
    const margin = Math.max(0.05 * scale, 0.01);
    this.graph = new Dygraph(this.area, rows, {
      labels: ['x', ...lines.keys()].map(String),
      series: Object.fromEntries(lines.map((line, i) => [i, {
                                             color: line.colour,
                                             strokeWidth: line.width ?? 1.5,
                                             strokePattern: line.dash ?? null,
                                             drawPoints: Boolean(line.dots),
                                             pointSize: line.dots ?? 1,
                                             fillGraph: Boolean(line.fill),
                                           }])),
      axes: {
        x: {
          axisLabelFormatter: tickText,
          drawAxis: !x.named,
          drawGrid: !marks.length,
          pixelsPerLabel: 80
        },
        y: {axisLabelFormatter: tickText, axisLabelWidth: 62, pixelsPerLabel: 40},
      },
      valueRange: level ? [low - margin, high + margin] :
          zero          ? [Math.min(0, low), high] :
          banded.length ? [low, high] :
                          null,
      dateWindow: rows[0][0] === rows.at(-1)[0] ? [rows[0][0] - 1, rows[0][0] + 1] : null,
      connectSeparatedPoints: true,
      legend: 'never',
      gridLineColor: '#dddddd',
      gridLineWidth: 0.6,
      axisLabelFontSize: 12,
      fillAlpha: 0.3,
      pixelRatio: 2,
      xRangePad: x.named ? 90 :
          dotted         ? 14 :
                           4,
      yRangePad: 20,
      underlayCallback: (context, area, graph) => {
        for (const line of banded) drawBand(context, area, graph, line, x.unit, y.unit);
        drawMarks(context, area, graph, marks, x.unit);
      },
      drawCallback: graph => this.overlay(this.moving, graph),
      highlightCallback: read,
      unhighlightCallback: () => [place, ...readings].forEach(reading => reading.textContent = ''),
    });
  }
}
