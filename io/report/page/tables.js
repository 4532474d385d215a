// The figures behind the plots, and the input.

function addTrials({runs, units}) {
  for (const run of runs.filter(one => one.table('solved').length)) {
    const [answer] = run.table('solved');
    const trials = [...run.table('trials')].sort((a, b) => a.value - b.value);
    const part = document.getElementById('trials') ?? section('trials', 'The search');

    new Plot(part, 240).draw({
      x: {name: answer.id, unit: units.ofPath(answer.id, run.table('solved').units.value)},
      y: {name: answer.goal, unit: units.of(run.table('trials').units.result)},
      lines: [{
        label: `Trials of ${run.label}`,
        colour: run.colour,
        width: 0,
        dots: 3.5,
        x: trials.map(trial => trial.value),
        y: trials.map(trial => trial.result)
      }],
      marks: [{x: answer.value, text: 'answer'}],
      caption: units.say(answer.text),
    });
  }
}

function withoutHeads(columns, units) {
  return columns.filter(([title]) => !units.gas || !/head/i.test(title));
}

function nodeTables(run, {runs, units}) {
  const error = column => run.about.error_estimate >= 0 ? [['±', column, units.head]] : [];
  const columns = run.steady ?
      [['Head', 'head_initial', units.head], ['Pressure', 'pressure_max', units.pressure]] :
      [
        ['Initial head', 'head_initial', units.head],
        ['Highest head', 'head_max', units.head],
        ...error('head_max_error'),
        ['Lowest head', 'head_min', units.head],
        ...error('head_min_error'),
        ['Highest pressure', 'pressure_max', units.pressure],
        run.scenarios ? ['in', row => run.scenarios[row.scenario_of_max]] :
                        ['at', 'time_of_max', units.time],
        ['Lowest pressure', 'pressure_min', units.pressure],
        run.scenarios ? ['in', row => run.scenarios[row.scenario_of_min]] :
                        ['at', 'time_of_min', units.time],
      ];
  return [
    heading('Nodes', run, runs),
    dataTable(
        [['Node', 'id'], ['Elevation', 'elevation', units.head], ...withoutHeads(columns, units)],
        run.table('extremes')),
  ];
}

/** For each pipe in which the liquid boiled. Free gas has some volume everywhere. */
function largestCavities(run) {
  const boiled = point => point.head_min - point.elevation - run.about.vapour_head < 0.1;
  return [...run.network.linksById.values()]
      .map(({id, envelope}) => ({
             id,
             ...greatestBy((envelope ?? []).filter(boiled), point => point.cavity_volume_max)
           }))
      .filter(row => row.cavity_volume_max > 0)
      .sort((a, b) => b.cavity_volume_max - a.cavity_volume_max);
}

function addTables(page) {
  const {runs, units} = page;
  const when = runs.every(run => run.steady) ? '' : ' in the starting state';
  const devices = run => run.network.links.filter(link => !link.length);
  section('tables', 'Tables')
      .append(
          ...runs.flatMap(run => nodeTables(run, page)),
          ...tablesOf(
              runs, 'Largest cavities', largestCavities,
              [
                ['Pipe', 'id'], ['Distance', 'distance', units.length],
                ['Volume', 'cavity_volume_max', units.volume]
              ]),
          ...tablesOf(
              runs, 'Forces', run => run.table('forces'),
              [
                ['Leg', 'id'], ['Greatest', 'force_max', units.force],
                ['at', 'time_of_max', units.time], ['Least', 'force_min', units.force],
                ['at', 'time_of_min', units.time]
              ]),
          ...tablesOf(
              runs, 'Discharges', run => run.table('discharges'),
              [
                ['Through', 'id'], ['Volume', 'volume', units.volume],
                ['Greatest flow', 'flow_max', units.flow]
              ]),
          ...tablesOf(
              runs, `Pipes${when}`, run => run.table('pipes'),
              withoutHeads(
                  [
                    ['Pipe', 'id'],
                    ['From', 'from'],
                    ['To', 'to'],
                    ['Length', 'length', units.length],
                    ['Bore', 'diameter', units.bore],
                    ['Flow', 'flow', units.flow],
                    ['Velocity', 'velocity', units.speed],
                    ['Reynolds number', 'reynolds', COUNT],
                    ['Head loss', 'head_loss', units.head],
                    ['Rating', 'rating', units.pressure],
                  ],
                  units)),
          ...tablesOf(
              runs, `Other links${when}`, devices,
              withoutHeads(
                  [
                    ['Link', 'id'],
                    ['Type', link => inWords(link.type)],
                    ['From', 'from'],
                    ['To', 'to'],
                    ['Flow', 'flow', units.flow],
                    [
                      'Head drop', link => link.start.head_initial - link.end.head_initial,
                      units.head
                    ],
                  ],
                  units)));
}

function addSources({runs}) {
  section('sources', 'Sources').append(...runs.map(({packed, about}) => {
    const origin = `${packed.file}, computed by pipewave ${about.pipewave_version}`;
    return el(
        'div', {}, el('p', {}, `${origin}.`),
        about.case &&
            el('details', {}, el('summary', {}, 'The case as it was written'),
               el('pre', {}, about.case)));
  }));
}
