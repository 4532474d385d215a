// The appendix: the case as it was understood.

const MARKS = {
  default: '†',
  estimated: '‡'
};

/** With units as they are printed. What is in quotes is the user's own. */
function typeset(text) {
  const marks = {'*': '·', 2: '²', 3: '³', degC: '°C', degF: '°F'};
  return text.replace(/"[^"]*"|\*|(?<=m|ft|in|\/s)[23]\b|deg[CF]/g, found => marks[found] ?? found);
}

function elementName({element}) { return capitalised(element.replace(/^[^"]*/, inWords)); }

function inputList(elements, units) {
  const part = ({key, text, origin}) =>
      el('span', {className: `input ${origin}`}, `${inWords(key)} `,
         el('b', {}, typeset(units.say(text))), MARKS[origin]);
  const cell = rows => el('span', {}, rows.flatMap(row => [part(row), ' ']));
  return dataTable([['Element', rows => elementName(rows[0])], ['Values', cell]], elements, 40);
}

function changeList(rows, units) {
  const words = row =>
      (row.key === 'event' ? '' : `${inWords(row.key)} `) + typeset(units.say(row.text));
  return dataTable(
      [['Scenario', 'scenario'], ['Element', elementName], ['Change', words]], rows, 40);
}

function pipeColumns(units) {
  return [
    ['Length', 'length', units.length],
    ['Bore', 'diameter', units.bore],
    ['Roughness', 'roughness', units.bore],
    ['Darcy factor', 'friction_factor_given', units.plain],
    ['Hazen-Williams C', 'hazen_williams', units.plain],
    ['Manning n', 'manning', units.plain],
    ['Resistance', 'specific_resistance', units.resistance],
    ['Local losses', 'loss', units.plain],
    ['Draw-off', 'draw_off', units.flow],
    ['Wave speed', 'wave_speed', units.speed],
    ['Rating', 'rating', units.pressure],
  ];
}

function drawColumns(rows, units) {
  return [['Demand', 'demand', units.of(rows.units.demand)], ['Leak', 'leak', units.area]].filter(
      ([, key]) => rows.some(row => row[key]));
}

function pipeList(pipes, {network}, units) {
  const step = ({rating, distance}) =>
      `${units.pressure.text(rating)} from ${units.length.text(distance, 1e9)}`;
  const remarks =
      pipe => [pipe.roughness_is_typical > 0 && `roughness of its material${MARKS.estimated}`,
               pipe.wave_speed_is_derived > 0 && pipe.wave_speed > 0 &&
                   `wave speed from its wall${MARKS.estimated}`,
               pipe.closed > 0 && 'closed',
               pipe.check_valve > 0 && 'check valve',
               network.ratingsOf(pipe.id).length > 0 &&
                   `rated ${network.ratingsOf(pipe.id).map(step).join(', ')}`,
  ].filter(Boolean)
                  .join('; ');
  return dataTable(
      [['Pipe', 'id'], ['From', 'from'], ['To', 'to'], ...pipeColumns(units), ['Remarks', remarks]],
      pipes);
}

function drawList(draws, run, units) {
  const columns = [
    ['Node', 'id'], ['Elevation', 'elevation', units.head],
    ...drawColumns(run.table('draws'), units)
  ];
  return dataTable(columns, draws);
}

/**
 * Each part of the appendix: its rows, and what names and describes one when two runs are
 * compared.
 */
function inputParts(run, {units, study}) {
  const inputs = run.table('inputs');
  const words = rows => JSON.stringify(rows.map(({element, key, text}) => [element, key, text]));
  const figures = keys => row => JSON.stringify(keys.map(key => row[key] || 0));
  return [
    {
      title: 'Fluid, analysis and equipment',
      rows: [...groupBy(inputs.filter(row => row.key !== 'event'), row => row.element).values()],
      name: rows => rows[0].element,
      state: words,
      table: rows => inputList(rows, units),
    },
    {
      title: 'Events',
      rows: study ? [] : inputs.filter(row => row.key === 'event'),
      name: row => `${row.element} ${units.say(row.text)}`,
      state: row => words([row]),
      table: rows => changeList(rows, units),
    },
    {
      title: 'Pipes',
      rows: run.table('pipes'),
      name: pipe => pipe.id,
      state: figures([
        'id', 'from', 'to', 'closed', 'check_valve', ...pipeColumns(units).map(([, key]) => key)
      ]),
      table: rows => pipeList(rows, run, units),
    },
    {
      title: 'Demands and leaks',
      rows: run.table('draws').map(row => ({...run.table('extremes')[row.node_index], ...row})),
      name: node => node.id,
      state: figures(['id', 'demand', 'leak']),
      table: rows => drawList(rows, run, units),
    },
  ];
}

/** What a scenario does, and what it gives otherwise than the first design's own tables. */
function scenarioRows({name, tables}, run, units) {
  const keyOf = ({element, key, text}) => JSON.stringify([element, key, text]);
  const known = new Set(run.table('inputs').filter(row => row.key !== 'event').map(keyOf));
  const changed = (table, id, label, columnsOf) => {
    const rows = rowsOf(tables[table]);
    const before = new Map(run.table(table).map(row => [row[id], row]));
    return rows.flatMap(
        row => columnsOf(rows)
                   .filter(([, key]) => (row[key] || 0) !== (before.get(row[id])?.[key] || 0))
                   .map(([title, key, unit]) => ({
                          element: label(row),
                          key: title.toLowerCase(),
                          text: unit.text(row[key])
                        })));
  };
  return [
    ...rowsOf(tables.inputs).filter(row => !known.has(keyOf(row))),
    ...changed('pipes', 'id', pipe => `pipe "${pipe.id}"`, () => pipeColumns(units)),
    ...changed(
        'draws', 'node_index', row => `node "${run.network.nodes[row.node_index]?.id}"`,
        rows => drawColumns(rows, units)),
  ].map(row => ({...row, scenario: name}));
}

function addInputs(page) {
  const {runs, units, scenarios = []} = page;
  const part = section('inputs', 'Appendix: inputs');
  part.append(remark(
      `${MARKS.default} was not given, and takes its default. ${MARKS.estimated} is estimated. `,
      runs.length > 1 && `After ${runs[0].label}, only what differs from it is listed.`));
  const first = inputParts(runs[0], page);
  for (const run of runs) {
    inputParts(run, page).forEach(({title, rows, name, state, table}, i) => {
      const before = run === runs[0] ? [] : first[i].rows;
      const [known, names] = [new Set(before.map(state)), new Set(rows.map(name))];
      const listed = rows.filter(row => !known.has(state(row)));
      const gone = before.map(name).filter(one => !names.has(one));
      if (listed.length || gone.length) part.append(heading(title, run, runs));
      if (listed.length) part.append(table(listed));
      if (gone.length) part.append(remark(`Without: ${gone.join('; ')}.`));
    });
  }
  const changes = scenarios.flatMap(scenario => scenarioRows(scenario, runs[0], units));
  if (!changes.length) return;
  part.append(el('h3', {}, 'Scenarios'), changeList(changes, units));
  if (scenarios.some(({tables}) => !tables.pipes) && runs[0].table('pipes').length)
    part.append(remark('In a network of this size, changes to pipes and demands are not listed.'));
}
