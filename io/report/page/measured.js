// Readings, drawn over the run.

function addMeasurements({runs, units}) {
  const misfits = runs.flatMap(run => run.table('misfits').map(row => ({...row, run})));
  if (!misfits.length) return;
  const part = section('measurements', 'Measurements');
  const readingsOf = ({run, id}) => run.table('readings').filter(row => row.id === id);
  const isTrace = row => !row.run.steady && readingsOf(row).length > 1;
  const text = (row, value) => units.of(row.unit).text(value);
  for (const [id, alike] of groupBy(misfits.filter(isTrace), row => row.id)) {
    const line = (row, column, style) => {
      const readings = readingsOf(row);
      return {x: readings.map(one => one.run_time), y: readings.map(one => one[column]), ...style};
    };
    const [first] = alike;
    new Plot(part, 280).draw({
      x: {name: 'Time', unit: units.time},
      y: {name: quantityName(first.series), unit: units.of(first.unit)},
      lines: [
        line(first, 'measured', {label: `Measured, ${id}`, colour: GREY, width: 0, dots: 1.3}),
        ...alike.map(
            row => line(
                row, 'computed',
                {label: runs.length > 1 ? row.run.label : 'Computed', colour: row.run.colour})),
      ],
      caption: `At “${first.place}”. ${
          alike
              .map(
                  row => `${runs.length > 1 ? row.run.label : 'The run'} misses ${
                      counted(row.readings, 'reading')} by ${text(row, row.rms)} rms.`)
              .join(' ')}`,
    });
  }
  const mean = (row, column) => text(
      row, readingsOf(row).reduce((sum, one, i, all) => sum + one[column] / all.length, 0) || NaN);
  part.append(...tablesOf(
      runs, 'Spot readings', run => misfits.filter(row => row.run === run && !isTrace(row)), [
        ['Measurement', 'id'],
        ['At', 'place'],
        ['Measured', row => mean(row, 'measured')],
        ['Computed', row => mean(row, 'computed')],
        ['Misfit', row => text(row, row.rms)],
      ]));
}
