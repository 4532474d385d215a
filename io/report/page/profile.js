// Heads along a path. The path lies in the first run, and the others are drawn where they share it.

/** A place past a limit; else the low point, unless a surge has kept it above zero. */
function worstPlace(run) {
  const [past] = run.table('violations');
  if (past) return past.kind === 'node' ? run.network.node(past.id) : run.network.link(past.id);
  const [[highest], [lowest]] = [run.peaks('highest'), run.peaks('lowest')];
  if (!lowest) return run.network.nodes[0];
  return run.network.placeOf(run.hammer && lowest.pressure >= 0 ? highest : lowest);
}

/** The main line: through the worst place, unless that is on a relief branch. */
function openingPath(run) {
  const {network} = run;
  const place = worstPlace(run);
  const aside = (place.links ?? [place]).every(link => network.reliefs.has(link));
  const path = aside ? [] : network.pathThrough(place);
  if (path.some(({link}) => link.length > 0)) return path;
  const carried = link =>
      network.reliefs.has(link) ? 0 : link.length * (Math.abs(link.flow) + network.trickle);
  return network.pathThrough(greatestBy(network.links, carried));
}

/**
 * The run's points with `x` along the path and their `link`; a bare `x` where it lacks the link.
 */
function pointsAlong(path, run) {
  let offset = 0;
  return path.flatMap(({link: drawn, from, to}) => {
    const start = offset;
    offset += drawn.length;
    const pieces = run.network.piecesOf(drawn.id);
    const [own, first] = [pieces[0]?.whole, drawn.whole];
    const same = own && Math.abs(own.length - first.length) <= 1e-5 * first.length &&
        [own.from, own.to].some(id => id === first.from || id === first.to);
    if (!same) return [{x: start}];
    // The two runs may have drawn the pipe either way, and have other nodes along it.
    const alike = own.from === first.from || own.to === first.to;
    const onward = drawn.from === from.id || drawn.to === to.id;
    const forward = alike === onward;
    const within = distance => (alike ? distance : own.length - distance) - drawn.offset;
    const slack = 1e-5 * first.length;
    const points =
        pieces
            .flatMap(
                link => run.network.points(link).map(
                    point => ({...point, link, x: within(link.offset + point.distance)})))
            .filter(({x}) => x >= -slack && x <= drawn.length + slack)
            .map(
                point => ({
                  ...point,
                  x: start +
                      Math.min(Math.max(onward ? point.x : drawn.length - point.x, 0), drawn.length)
                }));
    return forward ? points : points.reverse();
  });
}

/** A pipe with a draw-off slows on the way. */
function velocityAt({link, distance}) {
  const drawn = link.draw_off ? link.draw_off * distance / link.length / link.area : 0;
  return (link.velocity ?? NaN) - drawn;
}

function profileLines(path, runs, asPressure) {
  const alone = runs.length === 1;
  const drawnFor = run => {
    const points = pointsAlong(path, run);
    const shown = (point, head) => asPressure ? run.pressure(head, point.elevation) : head;
    const error = (point, column) => point[column] * (asPressure ? run.weight : 1);
    return (label, headAt, style, errorColumn) => ({
             label,
             ...style,
             errors: errorColumn && points.map(point => error(point, errorColumn)),
             x: points.map(point => point.x),
             y: points.map(point => point.link ? shown(point, headAt(point)) : NaN)
           });
  };
  const ofRun = run => {
    const line = drawnFor(run);
    const named = name => alone ? capitalised(name) : `${run.label}, ${name}`;
    const colour = own => alone ? COLOURS[own] : run.colour;
    if (run.steady && run.gas)
      return [line(named('pressure'), point => point.head_initial, {colour: colour(0), width: 2})];
    if (run.steady) {
      const kinetic = point => velocityAt(point) ** 2 / (2 * run.about.gravity);
      // The solver counts a free jet's velocity head as lost along its pipe, but it leaves with the
      // jet.
      const toward = (end, share) => end.type === 'outlet' ? share : 0;
      const energy = point => {
        const {start, end, length} = point.link;
        const share =
            toward(end, point.distance / length) + toward(start, 1 - point.distance / length);
        return point.head_initial + (length > 0 ? share * kinetic(point) : 0);
      };
      const piezometric = point => energy(point) - kinetic(point);
      return [
        line(named(asPressure ? 'total' : 'energy line'), energy, {colour: colour(1), width: 2}),
        line(
            named(asPressure ? 'static' : 'hydraulic grade line'), piezometric,
            {colour: colour(0), dash: DASHED}),
      ];
    }
    return [
      line(
          named('highest'), point => point.head_max, {colour: colour(1), width: 2},
          'head_max_error'),
      line(
          named('initial'), point => point.head_initial,
          {colour: colour(2), width: 1.2, dash: alone ? undefined : DOTTED}),
      line(
          named('lowest'), point => point.head_min,
          {colour: colour(0), width: 2, dash: alone ? undefined : DASHED}, 'head_min_error'),
    ];
  };
  const [first] = runs;
  const points = pointsAlong(path, first);
  const level = (label, pressureOf, style) => ({
    label,
    ...style,
    x: points.map(point => point.x),
    y: points.map(
        ({link, elevation, distance}) => asPressure ?
            pressureOf(link, distance) :
            elevation + pressureOf(link, distance) / first.weight)
  });
  const allowance = 'surge_allowance' in first.table('pipes').units;
  // Where some limits hold only in places, each pipe has its own.
  const limit = (link, name) => 'max_pressure' in first.table('pipes').units ?
      link[name] ?? NaN :
      first.table('margins').find(row => row.limit === name)?.allowed ?? NaN;
  const rating = (link, distance) => {
    const step =
        first.network.ratingsOf(link.id).findLast(row => row.distance <= link.offset + distance);
    const known =
        [step?.rating ?? link.rating, limit(link, 'max_pressure')].filter(Number.isFinite);
    return link.length && known.length ? Math.min(...known) : NaN;
  };
  const inSurge = (link, distance) => rating(link, distance) * (1 + link.surge_allowance);
  return [
    level(asPressure ? 'Atmosphere' : 'Pipe', () => 0, {colour: INK, width: asPressure ? 1 : 2.5}),
    level(
        'Vapour pressure', () => first.gas ? NaN : first.about.vapour_head * first.weight,
        {colour: GREY, dash: DOTTED}),
    level(
        allowance ? 'Highest allowed in service' : 'Highest allowed', rating,
        {colour: INK, width: 1, dash: DASHED}),
    level('Highest allowed in a surge', inSurge, {colour: INK, width: 1.5, dash: DOTTED}),
    level(
        'Lowest allowed', link => limit(link, 'min_pressure'),
        {colour: GREY, width: 1, dash: DASHED}),
    ...runs.flatMap(ofRun),
  ];
}

class Profile {
  /** `onPath` hears of each path that is shown. */
  constructor(page, part, path, onPath = () => {}) {
    Object.assign(this, {page, onPath, run: page.runs[0]});
    const {network} = this.run;
    const ids = network.nodes.map(node => node.id);
    const between = () =>
        this.show(network.route(network.node(this.from.value), node => node.id === this.to.value));
    this.from = new Chooser('From', ids, '', between);
    this.to = new Chooser('To', ids, '', between);
    this.through =
        new Chooser('Through', ids, '', id => this.show(network.pathThrough(network.node(id)), id));
    this.quantity = new Chooser(
        'Show', ['Head', 'Pressure'], this.run.gas ? 'Pressure' : 'Head', () => this.draw());
    const toPeak = side => this.run.peaks(side).length &&
        button(`${capitalised(side)} pressure`,
               () => this.show(network.pathThrough(network.placeOf(this.run.peaks(side)[0]))));
    part.append(controls(
        !this.run.gas && this.quantity, this.from, this.to, this.through, toPeak('highest'),
        toPeak('lowest')));
    this.plot = new Plot(part, 400);
    this.film = Film.suits(this.run) ? new Film(this) : undefined;
    if (this.film) part.append(this.film.element);
    this.show(path);
  }

  show(path, through = '') {
    this.path = path;
    this.through.value = through;
    if (path.length) [this.from.value, this.to.value] = [path[0].from.id, path.at(-1).to.id];
    this.draw();
    this.onPath(path);
  }

  get asPressure() { return this.quantity.value === 'Pressure'; }

  caption() {
    const {path, page} = this;
    if (!path.length) return 'No path joins these two nodes.';
    const lacking = page.runs.filter(run => pointsAlong(path, run).some(point => !point.link));
    return [
      `From “${path[0].from.id}” to “${path.at(-1).to.id}”,`,
      `along ${counted(path.length, 'link')}.`,
      ...(page.runs.some(run => run.about.error_estimate > 0) ?
              ['The bands are the estimated error of the grid.'] :
              []),
      ...(page.runs.length > 1 ?
              [`The pipe, the vapour line and any limits are those of ${this.run.label}.`] :
              []),
      ...lacking.map(
          run => `Part of this path is missing from ${run.label}, or has another length there.`),
    ].join(' ');
  }

  draw() {
    const {runs, units} = this.page;
    const {asPressure} = this;
    let x = 0;
    const marks = this.path.flatMap(
        ({link, from, to},
         i) => [...(i ? [] : [{x, text: from.id}]), {x: x += link.length, text: to.id}]);
    this.plot.draw({
      x: {name: 'Distance', unit: units.length},
      y: asPressure ? {name: 'Gauge pressure', unit: units.pressure} :
                      {name: 'Head and elevation', unit: units.head},
      lines: profileLines(this.path, runs, asPressure),
      marks,
      caption: this.caption(),
    });
    if (this.film?.line) this.film.show();
  }
}

/** Those that the case chooses, or else the main line. Returns the first, which follows the map. */
function addProfiles(page, onPath) {
  const [run] = page.runs;
  const {network} = run;
  const part = section('profile', run.steady && !run.gas ? 'Grade lines' : 'Profile');
  const chosen =
      run.table('report_profiles')
          .map(({from, to}) => network.route(network.node(from), node => node.id === to));
  const paths = chosen.length ? chosen : [openingPath(run)];
  return paths.map((path, i) => new Profile(page, part, path, i === 0 ? onPath : undefined))[0];
}
