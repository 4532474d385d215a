// The network in plan, coloured by pressure.

// Stops of the viridis scale (van der Walt and Smith), whose lightness rises evenly.
const SCALE = [[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [240, 220, 30]];
const MAP_WIDTH = 960;
const FAILING = '#f4a9a0';

const SHADES = Array.from({length: 65}, (unused, step) => {
  const at = step / 64 * (SCALE.length - 1);
  const i = Math.min(Math.floor(at), SCALE.length - 2);
  return `rgb(${
      SCALE[i].map((part, k) => Math.round(part + (SCALE[i + 1][k] - part) * (at - i)))})`;
});

function shade(share) {
  return SHADES[Math.round(64 * Math.min(Math.max(share, 0), 1))] ?? '#bbbbbb';
}

function distanceToSegment(point, a, b) {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const along = Math.min(
      Math.max(((point.x - a.x) * dx + (point.y - a.y) * dy) / (dx * dx + dy * dy || 1), 0), 1);
  return Math.hypot(a.x + along * dx - point.x, a.y + along * dy - point.y);
}

function polygon(context, corners) {
  context.beginPath();
  for (const [x, y] of corners) context.lineTo(x, y);
  context.closePath();
  context.fill();
  context.stroke();
}

const VELOCITY = 'Highest velocity';
const RANGE = 'Range of pressure';

/** What the map can be coloured by. It opens on that of the first limit that is passed. */
function colourings(run) {
  const judged = limit => run.table('margins').some(row => row.limit === limit);
  const all = [
    'Highest pressure', 'Lowest pressure', ...(judged('max_pressure_range') ? [RANGE] : []),
    ...(judged('max_velocity') && !run.scenarios ? [VELOCITY] : [])
  ];
  const [past] = run.table('violations');
  const own = {
    min_pressure: all[1],
    max_pressure_range: RANGE,
    max_velocity: VELOCITY
  }[past?.limit];
  return [all, all.includes(own) ? own : all[past || run.hammer ? 0 : 1]];
}

class NetworkMap {
  /** `onChoice(id, isNode)` returns false if there is no such history. */
  constructor(page, path, onChoice) {
    Object.assign(this, {page, path, onChoice});
    const {runs} = page;
    const failed = runs.find(run => run.table('violations').length) ?? runs[0];
    this.side = new Chooser('Colour by', ...colourings(failed), () => this.colour());
    const runChooser = runs.length > 1 &&
        new Chooser(page.study ? 'Design' : 'Run', runs.map(run => run.label), failed.label,
                    label => this.load(runs.find(run => run.label === label)));
    this.canvas = el('canvas', {width: 2 * MAP_WIDTH});
    this.bar = el('div', {className: 'legend'});
    this.reading = el('b', {className: 'place'});
    this.caption = el('figcaption');
    const zoom = factor => this.zoom(factor, {x: MAP_WIDTH / 2, y: this.height / 2});
    section('map', 'Map')
        .append(
            controls(
                runChooser,
                (runs.some(run => !run.steady) || colourings(runs[0])[0].length > 2) && this.side,
                button('Zoom in', () => zoom(2)), button('Zoom out', () => zoom(0.5)),
                button('Whole network', () => this.draw(this.fit()))),
            el('figure', {}, this.bar, this.canvas, this.caption));
    this.listen();
    this.load(failed);
  }

  load(run) {
    this.run = run;
    const {places, origin} = run.layout ??= placesOf(run);
    this.places = places;
    // Links that share both ends bow apart.
    const pair = link => [link.start.index, link.end.index].sort().join();
    this.bows = new Map([...groupBy(run.network.links, pair).values()].flatMap(
        alike => alike.map(
            (link, i) =>
                [link, (i - (alike.length - 1) / 2) * (link.start === alike[0].start ? 1 : -1)])));
    this.failing = new Set(run.table('violations')
                               .flatMap(
                                   ({id, kind}) => kind === 'node' ? run.network.node(id) ?? [] :
                                                                     run.network.piecesOf(id)));
    this.caption.textContent = (this.page.runs.length > 1 ? `This is ${run.label}. ` : '') +
        'Squares are reservoirs and tanks, triangles are pumps, and bow ties are other devices. ' +
        'A pipe has the colour of its own extreme, and a grey band if it is on the plotted path. ' +
        (this.failing.size ? 'What lies on a red ground is past a limit. ' : '') + origin;
    this.fit();
    this.colour();
  }

  fit() {
    const [left, right] = boundsOf(this.places.map(place => place.x));
    const [bottom, top] = boundsOf(this.places.map(place => place.y));
    const scale = Math.min((MAP_WIDTH - 160) / (right - left), 520 / (top - bottom), 1e9);
    this.height = Math.round(scale * (top - bottom)) + 120;
    this.canvas.height = 2 * this.height;
    this.view = {
      scale,
      x: (MAP_WIDTH - scale * (left + right)) / 2,
      y: (this.height + scale * (bottom + top)) / 2
    };
  }

  at(node) {
    const [{scale, x, y}, place] = [this.view, this.places[node.index]];
    return {x: x + scale * place.x, y: y - scale * place.y};
  }

  /** Where a link starts, its middle, and where it ends. */
  course(link) {
    const [a, b] = [this.at(link.start), this.at(link.end)];
    const aside = this.bows.get(link) * Math.min(0.4, 24 / Math.hypot(b.x - a.x, b.y - a.y));
    return [
      a, {x: (a.x + b.x) / 2 - aside * (b.y - a.y), y: (a.y + b.y) / 2 + aside * (b.x - a.x)}, b
    ];
  }

  zoom(factor, about) {
    const {scale, x, y} = this.view;
    this.view = {
      scale: scale * factor,
      x: about.x + factor * (x - about.x),
      y: about.y + factor * (y - about.y)
    };
    this.draw();
  }

  showPath(path) {
    this.path = path;
    this.draw();
  }

  colour() {
    const {network, steady} = this.run;
    const side = this.side.value;
    const at = ({head_max, head_min, elevation}) => {
      const [high, low] = [head_max, head_min].map(head => this.run.pressure(head, elevation));
      return side === RANGE ? high - low : side === 'Lowest pressure' ? low : high;
    };
    const inLink = link => side === VELOCITY ?
        link.velocity_max :
        boundsOf(network.points(link).map(at))[side === 'Lowest pressure' ? 0 : 1];
    this.unit = side === VELOCITY ? this.page.units.speed : this.page.units.pressure;
    this.values = new Map([
      ...(side === VELOCITY ? [] : network.nodes.map(node => [node, at(node)])),
      ...network.links.filter(link => link.length).map(link => [link, inLink(link)]),
    ]);
    // In a large network a few outliers would leave all the rest one colour.
    const sorted = Float64Array.from([...this.values.values()].filter(Number.isFinite)).sort();
    const clipped = Math.floor(sorted.length / 200);
    const [low, high] = this.range = [sorted[clipped], sorted.at(-1 - clipped)];
    const ramp = el('span', {className: 'ramp'});
    ramp.style.background = `linear-gradient(to right, ${SCALE.map(stop => `rgb(${stop})`)})`;
    const text = value => this.unit.text(value, Math.max(-low, high));
    this.bar.replaceChildren(
        el('span', {},
           `${steady && side.endsWith('est pressure') ? 'Pressure' : side}: ${clipped ? '≤ ' : ''}${
               text(low)}`,
           ramp, `${clipped ? '≥ ' : ''}${text(high)}`),
        this.reading);
    this.draw();
  }

  shadeOf(element) {
    const [low, high] = this.range;
    return shade((this.values.get(element) - low) / (high - low || 1));
  }

  drawDevice(context, link, size) {
    const [a, middle, b] = this.course(link);
    context.save();
    context.translate(middle.x, middle.y);
    context.rotate(Math.atan2(b.y - a.y, b.x - a.x));
    Object.assign(context, {fillStyle: 'white', strokeStyle: INK, lineWidth: 1});
    const corners = link.type.endsWith('pump') ? [[-1, -1], [1.2, 0], [-1, 1]] :
                                                 [[-1, -0.8], [1, 0.8], [1, -0.8], [-1, 0.8]];
    polygon(context, corners.map(corner => corner.map(part => part * size)));
    context.restore();
  }

  drawNode(context, node, radius) {
    const {x, y} = this.at(node);
    const stores = isStore(node);
    Object.assign(context, {fillStyle: this.shadeOf(node), strokeStyle: INK, lineWidth: 1});
    const half = radius + 2.5;
    context.beginPath();
    if (stores) context.rect(x - half, y - half, 2 * half, 2 * half);
    if (!stores) context.arc(x, y, radius, 0, 2 * Math.PI);
    context.fill();
    if (stores || radius > 3) context.stroke();
  }

  drawNames(context, nodes) {
    const taken = [];
    Object.assign(context, {
      font: FONT,
      fillStyle: INK,
      strokeStyle: 'white',
      lineWidth: 3,
      textAlign: 'center',
      lineJoin: 'round'
    });
    const write = (text, {x, y}, offsets) => {
      const half = context.measureText(text).width / 2 + 3;
      const free = dy => taken.every(
          other => Math.abs(other.x - x) > half + other.half || Math.abs(other.y - y - dy) > 13);
      const dy = offsets.find(free);
      if (dy === undefined) return;
      taken.push({x, y: y + dy, half});
      context.strokeText(text, x, y + dy);
      context.fillText(text, x, y + dy);
    };
    const [worst] = this.failing;
    const peak = side => [side, this.run.network.node(this.run.peaks(side).at(-1)?.id)];
    for (const [why, element] of [['past a limit', worst], peak('highest'), peak('lowest')]) {
      if (!element || nodes.length <= 60) continue;
      const place = element.start ? this.course(element)[1] : this.at(element);
      context.save();
      Object.assign(context, {strokeStyle: COLOURS[1], lineWidth: 2});
      context.beginPath();
      context.arc(place.x, place.y, 9, 0, 2 * Math.PI);
      context.stroke();
      context.restore();
      write(`${element.id} (${why})`, place, [-14, 23]);
    }
    if (nodes.length <= 60) nodes.forEach(node => write(node.id, this.at(node), [-13, 22]));
  }

  draw() {
    const {nodes, links} = this.run.network;
    const context = this.canvas.getContext('2d');
    context.setTransform(2, 0, 0, 2, 0, 0);
    context.clearRect(0, 0, MAP_WIDTH, this.height);
    context.lineCap = 'round';
    const visible = nodes.filter(node => {
      const {x, y} = this.at(node);
      return x >= 0 && x <= MAP_WIDTH && y >= 0 && y <= this.height;
    });
    const radius = Math.min(6, Math.max(1, 70 / Math.sqrt(visible.length)));
    const stroke = (alike, strokeStyle, lineWidth) => {
      Object.assign(context, {strokeStyle, lineWidth});
      context.beginPath();
      for (const [a, middle, b] of alike.map(link => this.course(link))) {
        context.moveTo(a.x, a.y);
        context.lineTo(middle.x, middle.y);
        context.lineTo(b.x, b.y);
      }
      context.stroke();
    };
    const devices = links.filter(link => !link.length);
    const onPath = new Set(this.path.flatMap(({from, to}) => [from.id, to.id]));
    const plotted = ({link}) => this.run.network.piecesOf(link.id).filter(
        (piece, i, all) => all.length === 1 || link === link.whole ||
            (onPath.has(piece.from) && onPath.has(piece.to)));
    stroke(this.path.flatMap(plotted), '#d0d0d0', 2 * radius + 7);
    stroke(links.filter(link => this.failing.has(link)), FAILING, radius + 5);
    context.fillStyle = FAILING;
    for (const {x, y} of visible.filter(node => this.failing.has(node))
             .map(node => this.at(node))) {
      context.beginPath();
      context.arc(x, y, radius + 4, 0, 2 * Math.PI);
      context.fill();
    }
    stroke(devices, GREY, Math.max(1, 0.3 * radius));
    for (const [colour, alike] of groupBy(
             links.filter(link => link.length), link => this.shadeOf(link))) {
      stroke(alike, colour, Math.max(1.2, 0.65 * radius));
    }
    for (const node of visible) {
      if (radius > 1 || node.type !== 'junction') this.drawNode(context, node, radius);
    }
    for (const link of devices) this.drawDevice(context, link, radius + 2);
    this.drawNames(context, visible);
  }

  /** The node under the pointer, or else the link. */
  elementAt(point) {
    const {nodes, links} = this.run.network;
    const nearest = (items, distanceOf, reach) => {
      const item = greatestBy(items, one => -distanceOf(one));
      return item && distanceOf(item) <= reach ? item : undefined;
    };
    const fromLink = link => {
      const [a, middle, b] = this.course(link);
      return Math.min(distanceToSegment(point, a, middle), distanceToSegment(point, middle, b));
    };
    return nearest(nodes, node => distanceToSegment(point, this.at(node), this.at(node)), 11) ??
        nearest(links, fromLink, 7);
  }

  /** In a study, the scenario that gives the element its colour. */
  scenarioAt(element) {
    const {run} = this;
    if (this.side.value === RANGE) return '';
    const highest = this.side.value === 'Highest pressure';
    const place = !element.start ?
        element :
        greatestBy(
            run.network.points(element),
            ({head_max, head_min, elevation}) =>
                highest ? run.pressure(head_max, elevation) : -run.pressure(head_min, elevation));
    return run.inScenario(place?.[highest ? 'scenario_of_max' : 'scenario_of_min']);
  }

  describe(element) {
    if (!element) return '';
    const name = `${inWords(element.type)} “${element.id}”`;
    if (!this.values.has(element)) return name;
    return `${name}: ${this.unit.text(this.values.get(element))}${this.scenarioAt(element)}${
        this.failing.has(element) ? '; past a limit' : ''}`;
  }

  listen() {
    const {canvas} = this;
    const pointOf = event => ({x: event.offsetX, y: event.offsetY});
    let dragged = 0;
    canvas.onpointerdown = () => dragged = 0;
    canvas.onpointermove = event => {
      if (event.buttons === 1) {
        dragged += Math.hypot(event.movementX, event.movementY);
        this.view.x += event.movementX;
        this.view.y += event.movementY;
        return this.draw();
      }
      const element = this.elementAt(pointOf(event));
      this.reading.textContent = this.describe(element);
      canvas.style.cursor = element ? 'pointer' : 'grab';
    };
    canvas.onclick = event => {
      const element = dragged < 4 && this.elementAt(pointOf(event));
      if (element) this.reading.textContent = this.describe(element);
      if (!element || this.onChoice(element.id, !element.start)) return;
      this.reading.textContent = `No history of “${element.id}” was recorded.`;
    };
    canvas.ondblclick = event => this.zoom(2, pointOf(event));
  }
}
