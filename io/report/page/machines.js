// Pumps, tanks and the other devices.

/** Pumps with one curve and one duty point share a line. */
function pumpLines(runs, ids) {
  return runs.flatMap(run => {
    const pumps = run.table('pumps').flatMap((duty, index) => {
      if (!ids.includes(duty.id)) return [];
      // A pump that is given by its power has no bound on its head.
      const most = duty.flow > 0 && duty.head > 0 ? 4 * duty.head : Infinity;
      const knots =
          run.table('pump_curves').filter(knot => knot.pump_index === index && knot.head < most);
      return knots.length ? [{duty, knots}] : [];
    });
    const shape = ({
      duty,
      knots
    }) => [duty, ...knots].map(({flow, head}) => [flow.toPrecision(5), head.toFixed(2)]).join();
    return [...groupBy(pumps, shape).values()].flatMap((alike, i) => {
      const [{duty, knots}] = alike;
      const [label, colour] = runs.length > 1 ?
          [run.label, run.colour] :
          [alike.map(pump => pump.duty.id).join(', '), COLOURS[i]];
      return [
        {label, colour, width: 2, x: knots.map(knot => knot.flow), y: knots.map(knot => knot.head)},
        {
          label: 'duty point',
          colour,
          width: 0,
          dots: 5,
          x: [duty.flow],
          y: [duty.flow > 0 ? duty.head : NaN]
        },
      ];
    });
  });
}

function addPumpCurves({runs, units}, part) {
  const ids = [...new Set(runs.flatMap(
      run => run.table('pump_curves').map(knot => run.table('pumps')[knot.pump_index].id)))];
  if (!ids.length) return;
  const together = runs.length === 1 && ids.length <= COLOURS.length;
  const draw = chosen => plot.draw({
    x: {name: 'Flow', unit: units.flow},
    y: {name: units.gas ? 'Rise of pressure' : 'Pump head', unit: units.rise},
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
  const when = key => row => units.time.text(row[key], runs[0].duration);
  return tablesOf(runs, 'Ranges', run => run.table('ranges'), [
    ['Device', 'id'],
    ['Quantity', row => inWords(row.series)],
    ['Initial', text('initial')],
    ['Least', text('min')],
    ['at', when('time_of_min')],
    ['Greatest', text('max')],
    ['at', when('time_of_max')],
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
          [units.gas ? 'Rise' : 'Head', 'head', units.rise],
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
