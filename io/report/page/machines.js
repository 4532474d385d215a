// Pumps, tanks and the other devices.

function pumpLines(runs, ids) {
  return runs.flatMap(run => ids.flatMap((id, i) => {
    const index = run.table('pumps').findIndex(pump => pump.id === id);
    const knots = run.table('pump_curves').filter(knot => knot.pump_index === index);
    if (!knots.length) return [];
    const duty = run.table('pumps')[index];
    const [label, colour] = runs.length > 1 ? [run.label, run.colour] : [id, COLOURS[i]];
    // A pump that is given by its power has no bound on its head.
    const shown =
        knots.filter(knot => !(duty.flow > 0 && duty.head > 0) || knot.head < 4 * duty.head);
    return [
      {label, colour, width: 2, x: shown.map(knot => knot.flow), y: shown.map(knot => knot.head)},
      {
        label: 'duty point',
        colour,
        width: 0,
        dots: 5,
        x: [duty.flow],
        y: [duty.flow > 0 ? duty.head : NaN]
      },
    ];
  }));
}

function addPumpCurves({runs, units}, part) {
  const ids = [...new Set(runs.flatMap(
      run => run.table('pump_curves').map(knot => run.table('pumps')[knot.pump_index].id)))];
  if (!ids.length) return;
  const together = runs.length === 1 && ids.length <= COLOURS.length;
  const draw = chosen => plot.draw({
    x: {name: 'Flow', unit: units.flow},
    y: {name: 'Pump head', unit: units.head},
    lines: pumpLines(runs, chosen),
    zero: true,
    caption: 'Curves and duty points in the starting state, at the speed of each pump then.',
  });
  if (!together && ids.length > 1)
    part.append(controls(new Chooser('Pump', ids, ids[0], id => draw([id]))));
  const plot = new Plot(part, 280);
  draw(together ? ids : [ids[0]]);
}

function rangeTables({runs, units}) {
  const text = key => row => (row.unit === '1' ? units.share : units.of(row.unit))
                                 .text(row[key], Math.max(-row.min, row.max));
  return tablesOf(runs, 'Ranges', run => run.table('ranges'), [
    ['Device', 'id'],
    ['Quantity', row => inWords(row.series)],
    ['Initial', text('initial')],
    ['Least', text('min')],
    ['at', 'time_of_min', units.time],
    ['Greatest', text('max')],
    ['at', 'time_of_max', units.time],
  ]);
}

function addMachines(page) {
  const {runs, units} = page;
  const tables = [
    ...tablesOf(
        runs, 'Pump duty in the starting state', run => run.table('pumps'),
        [
          ['Pump', 'id'],
          ['Flow', 'flow', units.flow],
          ['Head', 'head', units.head],
          ['Efficiency', 'efficiency', units.share],
          ['Shaft power', 'power', units.power],
          ['NPSH available', 'npsh_available', units.head],
          ['NPSH required', 'npsh_required', units.head],
        ]),
    ...tablesOf(
        runs, 'Pump cycles', run => run.table('pump_totals'),
        [
          ['Pump', 'id'],
          ['Starts', 'starts', COUNT],
          ['Running time', 'running_time', units.time],
          ['Volume', 'volume', units.volume],
          ['Shaft energy', 'energy', units.energy],
          ['Hydraulic energy', 'hydraulic_energy', units.energy],
        ]),
    ...rangeTables(page),
    ...tablesOf(
        runs, 'Siphons in the starting state', run => run.table('siphons'),
        [
          ['Siphon', 'id'],
          ['Pressure at the crest', 'crest_pressure', units.pressure],
        ]),
  ];
  if (!tables.length) return;
  const part = section('devices', 'Devices');
  addPumpCurves(page, part);
  part.append(...tables);
}
