// A sweep: its results against each parameter, and their distribution.

const SWEEP_RESULTS = new Map([
  ['highest_pressure', 'Highest pressure'],
  ['lowest_pressure', 'Lowest pressure'],
  ['solved_value', 'Solved value'],
  ['pressure_max', 'Highest pressure at a node'],
  ['pressure_min', 'Lowest pressure at a node'],
  ['head_max', 'Highest head at a node'],
  ['head_min', 'Lowest head at a node'],
]);

class Sweep {
  constructor(run, units) {
    const {runs, statuses, matrices, units: parameterUnits} = run.packed.sweep;
    Object.assign(this, {run, units, statuses, matrices, rows: rowsOf(runs)});
    this.random = 'seed' in run.about;
    const values = unpack(this.matrices.value.values);
    const paths = this.matrices.value.ids;
    this.rows.forEach(
        (row, index) => Object.assign(
            row,
            {index, values: values.subarray(index * paths.length, (index + 1) * paths.length)}));
    this.parameters = paths.map((path, index) => ({
                                  path,
                                  index,
                                  unit: units.ofPath(path, parameterUnits[index]),
                                  words: new Map(run.table('choices')
                                                     .filter(choice => choice.id === path)
                                                     .map(choice => [choice.value, choice.text])),
                                }));
  }

  count(...statuses) {
    return statuses.reduce((sum, status) => sum + (this.statuses[status] ?? 0), 0);
  }

  valueText(row, {index, unit, words}) {
    return words.get(row.values[index]) ?? unit.text(row.values[index]);
  }

  has(name) { return name in this.rows.units || name in this.matrices; }

  unitOf(name) { return this.units.of(this.rows.units[name] ?? this.matrices[name].units); }

  /** The function of a row that gives this result. */
  result(name, node) {
    const matrix = this.matrices[name];
    if (!matrix) return row => row[name] ?? NaN;
    const [values, column] = [unpack(matrix.values), matrix.ids.indexOf(node)];
    return row => column < 0 ? NaN : values[row.index * matrix.ids.length + column];
  }
}

function sweepVerdict(runs, sweeps, units) {
  const of = cell => run => cell(sweeps[runs.indexOf(run)]);
  const worst = (side, sign) => of(sweep => {
    const row = greatestBy(sweep.rows, one => sign * one[`${side}_pressure`]);
    if (!row) return '';
    return [
      el('strong', {className: side}, units.pressure.text(row[`${side}_pressure`])),
      ` in run ${row.run}`,
      sweep.parameters.map(
          parameter =>
              el('div', {className: 'remark'},
                 `${parameter.path} = ${sweep.valueText(row, parameter)}`)),
    ].flat();
  });
  const flagged = (count, text) => count > 0 && el('strong', {className: 'bad'}, text);
  section('verdict', 'Verdict')
      .append(
          comparison(
              runs,
              [
                [
                  'Study',
                  of(({run, rows, random}) =>
                         `${counted(rows.total, 'run')} of ${inWords(run.about.analysis)}, ${
                             random ? `drawn at random with seed ${run.about.seed}` : 'on a grid'}`)
                ],
                ['Highest pressure', worst('highest', 1)],
                ['Lowest pressure', worst('lowest', -1)],
                [
                  'Past the limits',
                  of(sweep => flagged(
                                  sweep.count(3),
                                  `✗ ${counted(sweep.count(3), 'run')}, ${
                                      (100 * sweep.count(3) / sweep.count(0, 3))
                                          .toFixed(1)} % of those finished`) ||
                         'None')
                ],
                [
                  'Failed',
                  of(sweep => flagged(sweep.count(1, 2), counted(sweep.count(1, 2), 'run')))
                ],
                ['Not run', of(sweep => flagged(sweep.count(-1), counted(sweep.count(-1), 'run')))],
                ['Warnings', warningsCell],
              ]),
          ...sweeps.filter(({rows}) => rows.length < rows.total)
              .map(
                  ({run, rows}) => remark(`The plots and tables hold a fair sample of ${
                      rows.length} runs of ${run.label}, with its extremes.`)),
          ...listsOf({runs, units}, 'warnings', 'Warnings'),
          ...listsOf({runs, units}, 'notes', 'Adjustments and assumptions'));
}

/** On a small grid, a line for each setting of the other parameters; otherwise a cloud. */
function linesAgainst(sweep, parameter, resultOf, alone) {
  const xOf = row => row.values[parameter.index];
  const rows = sweep.rows.filter(row => Number.isFinite(xOf(row))).sort((a, b) => xOf(a) - xOf(b));
  const line = (label, members, style) =>
      ({label, ...style, x: members.map(xOf), y: members.map(resultOf)});
  const others = sweep.parameters.filter(other => other !== parameter);
  const groups = sweep.random ?
      new Map() :
      groupBy(rows, row => others.map(other => row.values[other.index]).join());
  if (groups.size && groups.size <= (alone ? COLOURS.length : 1) && !parameter.words.size) {
    const label = row =>
        others.map(other => `${other.path} = ${sweep.valueText(row, other)}`).join(', ') ||
        sweep.run.label;
    return [...groups.values()].map(
        (members, i) => line(
            label(members[0]), members,
            {colour: alone ? COLOURS[i] : sweep.run.colour, dots: members.length > 80 ? 0 : 2.5}));
  }
  const cloud = {width: 0, dots: rows.length > 500 ? 1.3 : 2.5, colour: sweep.run.colour};
  if (!alone || !sweep.count(3)) return [line(sweep.run.label, rows, cloud)];
  return [
    line('Within the limits', rows.filter(row => row.exit_status !== 3), cloud),
    line(
        'Past the limits', rows.filter(row => row.exit_status === 3),
        {...cloud, dots: cloud.dots + 1, colour: COLOURS[1]}),
  ];
}

function drawDistribution(plot, samples, axis, units) {
  const [low, high] = boundsOf(samples.flatMap(({values}) => [values[0], values.at(-1)]));
  const bins = Math.min(40, Math.ceil(Math.sqrt(samples[0].values.length)) || 1);
  const width = (high - low) / bins || axis.unit.size;
  const lines = samples.filter(({values}) => values.length).map(({run, values}) => {
    const shares = new Array(bins).fill(0);
    for (const value of values)
      shares[Math.min(bins - 1, Math.floor((value - low) / width))] += 1 / values.length;
    const edges = [...Array(bins + 1).keys()].map(bin => low + bin * width);
    return {
      label: run.label,
      colour: run.colour,
      fill: true,
      x: edges.flatMap(edge => [edge, edge]),
      y: [0, ...shares.flatMap(share => [share, share]), 0]
    };
  });
  const percentiles = values => [5, 50, 95].map(
      percent => `${percent} %: ${
          axis.unit.text(
              interpolate([...values.keys()], values, percent / 100 * (values.length - 1)))}`);
  plot.draw({
    x: axis,
    y: {name: 'Share of the runs', unit: units.share},
    lines,
    zero: true,
    caption: samples
                 .map(
                     ({run, values}) =>
                         `Percentiles of ${run.label}. ${percentiles(values).join('; ')}.`)
                 .join(' ')
  });
}

function addSweepPlots(sweeps, units) {
  const [first] = sweeps;
  const names = [...SWEEP_RESULTS.keys()].filter(name => first.has(name));
  const nodes = first.matrices.head_max?.ids ?? [];
  const draw = () => {
    const name = names.find(one => SWEEP_RESULTS.get(one) === result.value);
    node.element.hidden = !(name in first.matrices);
    const axis = {
      name: result.value.replace(/a node$/, () => `“${node.value}”`),
      unit: first.unitOf(name)
    };
    const results = sweeps.map(sweep => sweep.result(name, node.value));
    if (distribution) {
      const samples = sweeps.map(
          ({run, rows}, i) => ({
            run,
            values: Float64Array.from(rows.map(results[i]).filter(Number.isFinite)).sort()
          }));
      drawDistribution(distribution, samples, axis, units);
    }
    first.parameters.forEach(({path, unit, words}, index) => plots[index].draw({
      x: {name: path, unit: words.size ? units.plain : unit, named: words.size > 0},
      y: axis,
      marks: [...words].map(([x, text]) => ({x, text})),
      lines: sweeps.flatMap((sweep, i) => {
        const own = sweep.parameters.find(
            other => other.path === path && String([...other.words]) === String([...words]));
        return own ? linesAgainst(sweep, own, results[i], sweeps.length === 1) : [];
      }),
    }));
  };
  const result = new Chooser(
      'Result', names.map(name => SWEEP_RESULTS.get(name)),
      SWEEP_RESULTS.get(first.has('solved_value') ? 'solved_value' : names[0]), draw);
  const node = new Chooser('Node', nodes, nodes[0] ?? '', draw);
  const part = section('results-plots', 'Results');
  part.append(controls(result, node));
  const distribution = first.random && new Plot(part, 240);
  const plots = first.parameters.map(() => new Plot(part, 260));
  if (nodes.length < first.matrices.head_max?.columns)
    part.append(remark(
        `The page holds the first ${nodes.length} nodes. The case's output.nodes chooses others.`));
  draw();
}

function addSweeps({runs, units}) {
  const sweeps = runs.map(run => new Sweep(run, units));
  sweepVerdict(runs, sweeps, units);
  addSweepPlots(sweeps, units);
  const outcomes = new Map([[0, 'done'], [3, 'exceeded'], [-1, 'not run']]);
  const worstFirst = rows => Object.assign(
      [...rows].sort((a, b) => (b.highest_pressure || -1e300) - (a.highest_pressure || -1e300)),
      {total: rows.total});
  section('tables', 'Tables')
      .append(
          ...sweeps.flatMap(
              sweep =>
                  [heading('Runs, by highest pressure', sweep.run, runs),
                   dataTable(
                       [
                         ['Run', 'run', COUNT],
                         ...sweep.parameters.map(
                             one => one.words.size ?
                                 [one.path, row => sweep.valueText(row, one)] :
                                 [one.path, row => row.values[one.index], one.unit]),
                         ...['solved_value', 'highest_pressure', 'lowest_pressure']
                             .filter(name => sweep.has(name))
                             .map(name => [SWEEP_RESULTS.get(name), name, sweep.unitOf(name)]),
                         ['Outcome', row => outcomes.get(row.exit_status) ?? 'failed'],
                       ],
                       worstFirst(sweep.rows), 10),
  ]),
          ...tablesOf(
              runs, 'Failures and first warnings', run => run.table('messages'),
              [['Run', 'run_index', COUNT], ['Message', row => units.say(row.text)]], 5));
}
