// What a reader needs first: the extremes, the limits, and the reasons for doubt.

function bannerOf(run, {runs, units}) {
  const {status, failure} = run.about;
  if (status === 'complete') return undefined;
  const subject = runs.length > 1 ? run.label :
      run.packed.sweep            ? 'This sweep' :
      run.packed.designs          ? 'This study' :
                                    'This run';
  const what = status === 'failed' ? `failed: ${units.say(failure)}` : `was ${status}`;
  const reach = run.packed.sweep || run.packed.designs || run.scenarios ?
      'Only the runs that were finished are shown' :
      `The results end at ${units.time.text(run.duration)}`;
  return el(
      'p', {className: 'banner', role: 'alert'},
      `${subject} ${what}. ${reach}, and the true extremes may be worse.`);
}

function peakCell(run, side, units) {
  const describe = (peak, i) => {
    const inPipe = !Number.isNaN(peak.distance);
    const along = units.length.text(peak.distance, 1e9);
    const where = inPipe ? `in pipe “${peak.id}”, ${along} along` : `at node “${peak.id}”`;
    const when = Number.isNaN(peak.time) ? '' : `, at ${units.time.text(peak.time, run.duration)}`;
    const pressure = units.pressure.uncertain(
        peak.pressure, peak.error,
        Math.max(Math.abs(peak.pressure), 0.1 * Math.abs(run.peaks('highest')[0].pressure)) * 10);
    if (i > 0)
      return el('div', {className: 'remark'}, `Among the nodes: ${pressure} ${where}${when}`);
    return el(
        'div', {}, el('strong', {className: side}, pressure),
        !run.gas &&
            ` (${units.head.supported(peak.pressure / run.weight, peak.error / run.weight, 1e9)})`,
        ` ${where}${when}${run.inScenario(peak.scenario)}`);
  };
  return run.peaks(side).map(describe);
}

function isDoubtful(finding) { return Math.abs(finding.reached - finding.allowed) < finding.error; }

function errorCell({about}) {
  return about.error_estimate >= 0 ?
      `At most ${
          Math.max(Math.ceil(1000 * about.error_estimate), 1) /
          10} % of the largest swing. It does not cover the data or the model.` :
      '';
}

function limitsCell(run) {
  const past = run.table('violations').total;
  const doubt = run.table('violations').every(isDoubtful) ? ', but by less than the error' : '';
  if (past)
    return el('strong', {className: 'bad'}, `✗ Exceeded at ${counted(past, 'place')}${doubt}`);
  if (!run.table('margins').length) return 'None were set';
  if (run.about.status !== 'complete') return 'Kept so far, but the run is not complete';
  if (run.lines('warnings').some(line => line.startsWith('the duration may be too short')))
    return 'Kept so far, but the extremes may be yet to come';
  const near = run.table('near_misses').total;
  if (near)
    return el('strong', {}, `Kept, but by less than the error at ${counted(near, 'place')}`);
  return el('strong', {className: 'good'}, '✓ Kept');
}

function warningsCell(run) {
  const count = run.lines('warnings').length;
  return count ? el('strong', {className: 'bad'}, `${count}: see below`) : 'None';
}

function analysisCell(run, units) {
  const {nodes, links} = run.network;
  const span = run.steady ? '' : ` for ${units.time.text(run.duration)}`;
  return `${capitalised(inWords(run.about.analysis))}${span}; ${counted(nodes.length, 'node')}, ${
      counted(links.length, 'link')}`;
}

function gridCell({about}) {
  if (!about.grid_points) return '';
  return `${counted(about.grid_points, 'point')}, ${counted(about.steps, 'step')} of ${
      new Unit('ms', 1e-3).text(about.time_step)}`;
}

/** Rows are `[title, function of the run]`, with a column for each run. Empty rows are left out. */
function comparison(runs, givenRows, titled = true) {
  const several = runs.length > 1;
  const rows = [
    ['Case', run => titled && several && run.about.title],
    [
      'Changes',
      run => run.lines('overrides')
                 .filter(line => !/^units[.=]/.test(line))
                 .map(line => el('div', {}, el('code', {}, line)))
    ],
    ...givenRows,
  ].map(([title, cellOf]) => [title, runs.map(run => el('td', {}, cellOf(run)))]);
  return el(
      'table', {className: 'comparison'},
      several &&
          el('tr', {}, el('th'),
             runs.map(run => el('th', {}, swatch({colour: run.colour, width: 4}), run.label))),
      rows.filter(([, cells]) => cells.some(cell => cell.textContent))
          .map(([title, cells]) => el('tr', {}, el('th', {}, title), cells)));
}

function listsOf({runs, units}, attribute, title) {
  return runs.flatMap(run => {
    const lines = run.lines(attribute).map(line => units.say(line)).filter(Boolean);
    const items = lines.map(line => el('li', {}, /^\w+[._]/.test(line) ? line : capitalised(line)));
    return lines.length ? [heading(title, run, runs), el('ul', {className: attribute}, items)] : [];
  });
}

function limitTables({runs, units}) {
  const rowsIn = run => {
    const violations = run.table('violations');
    const near = run.table('near_misses');
    const kept = run.table('margins').filter(
        row => ![...violations, ...near].some(({limit}) => limit === row.limit));
    return Object.assign(
        [...kept, ...violations, ...near], {total: kept.length + violations.total + near.total});
  };
  const text = (row, value, form = 'supported', error = row.error) => units.ofLimit(
      row.limit)[form](value, error, Math.max(Math.abs(row.allowed), Math.abs(row.reached)));
  const margin = row => (row.limit.startsWith('min') ? -1 : 1) * (row.allowed - row.reached);
  return tablesOf(
      runs, 'Limits', rowsIn,
      [
        ['Limit', row => inWords(row.limit)],
        ['Worst place', row => `${row.kind} “${row.id}”`],
        ...(runs[0].scenarios ? [['Scenario', row => runs[0].scenarios[row.scenario]]] : []),
        ['Allowed', row => text(row, row.allowed, 'supported', 0)],
        ['Reached', row => text(row, row.reached, 'uncertain')],
        [
          'Verdict',
          row => (margin(row) < 0 ? `✗ past by ${text(row, -margin(row))}` :
                                    `✓ ${text(row, margin(row))} to spare`) +
              (isDoubtful(row) ? ', less than the error' : '')
        ],
      ],
      10);
}

function eventTables({runs, units}) {
  const summed =
      run => [...groupBy(run.table('events'), row => `${row.what} ${row.subject} ${row.text}`)
                  .values()]
                 .map(rows => ({
                        ...rows[0],
                        last: rows.length > 1 ? rows.at(-1).time : NaN,
                        count: rows.length
                      }));
  const cut = runs.filter(run => run.table('events').total > run.table('events').length);
  return [
    ...tablesOf(
        runs, 'Events', summed,
        [
          ['Element', 'subject'],
          ['Event', row => capitalised(row.text ? units.say(row.text) : inWords(row.what))],
          ['First', 'time', units.time],
          ['Last', 'last', units.time],
          ['Times', 'count', COUNT],
        ],
        10),
    ...cut.map(
        run => remark(`These are the first ${run.table('events').length} of ${
            run.table('events').total} events in ${run.packed.file}.`)),
  ];
}

function gridTables({runs, units}) {
  const change = pipe => pipe.wave_speed_used / pipe.wave_speed - 1;
  const rowsIn = run => run.table('pipes')
                            .filter(pipe => pipe.reaches > 0 && Math.abs(change(pipe)) > 5e-4)
                            .sort((a, b) => Math.abs(change(b)) - Math.abs(change(a)));
  return tablesOf(
      runs, 'Wave speeds fitted to the grid', rowsIn,
      [
        ['Pipe', 'id'],
        ['Length', 'length', units.length],
        ['Reaches', 'reaches', COUNT],
        ['Given', 'wave_speed', units.speed],
        ['Used', 'wave_speed_used', units.speed],
        ['Change', change, fixedUnit('%', 0.01, 2)],
      ],
      5);
}

function addVerdict(page) {
  const {runs, units} = page;
  section('verdict', 'Verdict')
      .append(
          comparison(
              runs,
              [
                ['Analysis', run => analysisCell(run, units)],
                ['Solved', run => units.say(run.table('solved')[0]?.text)],
                [
                  'Fitted',
                  run => run.table('calibrated')
                             .map(row => el('div', {}, `${row.id} = ${units.say(row.text)}`))
                ],
                ['Highest pressure', run => peakCell(run, 'highest', units)],
                ['Lowest pressure', run => peakCell(run, 'lowest', units)],
                ['Limits', limitsCell],
                ['Warnings', warningsCell],
                ['Grid', gridCell],
                ['Grid error', errorCell],
              ]),
          remark(
              'Pressures are gauge. The extremes cover every computed point and time step; ',
              'for a liquid, the lowest passes over reservoirs and outlets unless it is negative.'),
          ...listsOf(page, 'warnings', 'Warnings'), ...limitTables(page), ...eventTables(page),
          ...listsOf(page, 'notes', 'Adjustments and assumptions'), ...gridTables(page));
}
