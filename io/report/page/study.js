// A study: its designs against its scenarios, and the worst of each design.

const MOST_SCENARIOS = 15;

/** The study's root, the worst of each design as a run, and each design's most harmful run. */
function studyOf(results) {
  const study = new Run(results.study, results.study.file.replace(/\.h5$/, ''), INK);
  const runs = results.runs.map((packed, i) => new Run(packed, packed.about.design, COLOURS[i]));
  const cases = results.cases.map(packed => {
    const {design, scenario} = packed.about;
    return new Run(
        packed, `${design} in “${scenario}”`, runs.find(run => run.label === design).colour);
  });
  const duration = Math.max(0, ...cases.map(run => run.duration));
  // Over several scenarios even a steady state has a highest and a lowest head.
  for (const run of runs)
    Object.assign(run, {scenarios: study.packed.scenarios, duration, steady: false});
  const order = ({name}) => study.packed.scenarios.indexOf(name);
  const scenarios = results.scenarios.sort((a, b) => order(a) - order(b));
  return {study, runs, cases, scenarios};
}

function verdictCell(row, screened, units) {
  const {verdict, limit, allowed, reached, lowest_pressure: low, highest_pressure: high} = row;
  const range = `${units.pressure.figure(low, Math.max(high, -low))} to ${
      units.pressure.text(high, Math.max(high, -low))}`;
  const harm = !screened ?
      '' :
      `${limit ? `; ${counted(row.newly_past, 'place')} newly past a limit` : ''}; swing ${
          units.head.text(row.swing)}`;
  const warnings = row.warning_count > 0 &&
      el('div', {className: 'remark', title: units.say(row.message)},
         `⚠ ${counted(row.warning_count, 'warning')}`);
  if (verdict === 'not run') return el('td', {}, 'Not run');
  if (verdict === 'failed')
    return el(
        'td', {}, el('strong', {className: 'bad'}, 'Failed'),
        el('div', {className: 'remark'}, units.say(row.message)));
  if (!limit) return el('td', {}, range + harm, warnings);
  const past = verdict === 'exceeded';
  const margin = units.ofLimit(limit).text(
      Math.abs(allowed - reached),
      units.ofLimit(limit) !== units.pressure ? allowed : Math.max(high, -low));
  return el(
      'td', {className: verdict},
      el('strong',
         {className: past  ? 'bad' :
              row.in_doubt ? '' :
                             'good'},
         past ? `✗ Past by ${margin}` : `✓ ${margin} to spare`, row.in_doubt ? ', in doubt' : ''),
      el('div', {className: 'remark'},
         `${capitalised(inWords(limit))} at “${row.place}”; ${range}${harm}`),
      warnings);
}

/** The named scenarios, and then the screened ones by the harm that they do to any design. */
function verdictMatrix({study, runs, units}) {
  const {designs, scenarios} = study.packed;
  const named = study.about.named_scenarios;
  const rowOf = (design, scenario) => study.table('verdicts')[design * scenarios.length + scenario];
  const ranks = scenarios.map(
      (name, i) => i < named ?
          0 :
          Math.min(...designs.map((unused, design) => rowOf(design, i).rank || Number.MAX_VALUE)));
  const order = [...scenarios.keys()].sort((a, b) => ranks[a] - ranks[b]);
  const [body, foot] = [el('tbody'), remark()];
  const rowsFor = some => some.map(
      i =>
          el('tr', {}, el('th', {}, scenarios[i]),
             designs.map((unused, design) => verdictCell(rowOf(design, i), i >= named, units))));
  const fill = shown => {
    body.replaceChildren(...rowsFor(order.slice(0, shown)));
    foot.replaceChildren(
        ...(order.length > shown ?
                [
                  `${shown} of ${order.length} scenarios; the rest do less harm. `,
                  button('Show more', () => fill(5 * shown))
                ] :
                []));
  };
  fill(named + MOST_SCENARIOS);
  const title = design => {
    const colour = runs.find(run => run.label === design)?.colour;
    return el('th', {}, colour && swatch({colour, width: 4}), design);
  };
  const head = () => el('thead', {}, el('tr', {}, el('th', {}, 'Scenario'), designs.map(title)));
  const matrix =
      el('div', {className: 'matrix'},
         el('table', {className: 'comparison', id: 'matrix'}, head(), body), foot);
  // On paper the worst stay in front, and the rest follow the plots.
  matrix.remainder = () => {
    fill(named + MOST_SCENARIOS);
    const rest = rowsFor(order.slice(named + MOST_SCENARIOS));
    return rest.length ?
        [
          el('h3', {}, 'The other scenarios'),
          el('table', {className: 'comparison'}, head(), el('tbody', {}, rest))
        ] :
        [];
  };
  return matrix;
}

function messageTables({study, units}) {
  const rows = study.table('verdicts').filter(row => row.message).sort((a, b) => a.rank - b.rank);
  return rows.length ?
      [
        el('h3', {}, 'The failure or the first warning of each run'),
        dataTable(
            [
              ['Design', 'design_name'], ['Scenario', 'scenario_name'],
              ['Message', row => capitalised(units.say(row.message))]
            ],
            rows, 10),
      ] :
      [];
}

function addStudy(page) {
  const {study, runs, cases, units} = page;
  const {idle_scenarios: idle} = study.about;
  const undrawn = study.packed.designs.filter(design => !runs.some(run => run.label === design));
  section('verdict', 'Verdict')
      .append(
          verdictMatrix(page),
          remark(
              'Pressures are gauge. Each margin is that of the tightest limit. ',
              idle > 0 && `The screens skipped ${counted(idle, 'idle element')}. `,
              undrawn.length > 0 && `These designs are not drawn below: ${undrawn.join(', ')}.`),
          ...listsOf({runs: [study], units}, 'warnings', 'Warnings'), ...messageTables(page),
          ...listsOf({runs: [study], units}, 'notes', 'Notes'));
  if (!runs.length) return;
  section('worst', 'The worst of all scenarios')
      .append(
          comparison(
              runs,
              [
                ['Solved', run => units.say(run.table('solved')[0]?.text)],
                ['Highest pressure', run => peakCell(run, 'highest', units)],
                ['Lowest pressure', run => peakCell(run, 'lowest', units)],
                ['Limits', limitsCell],
              ],
              false),
          ...limitTables(page));
  addTrials(page);
  let map;
  const profile =
      runs[0].table('pipes').length > 0 && addProfiles(page, path => map?.showPath(path));
  map = new NetworkMap(page, profile.path ?? [], (id, isNode) => {
    const place = profile && (isNode ? profile.run.network.node(id) : profile.run.network.link(id));
    if (place) profile.show(profile.run.network.pathThrough(place), isNode ? id : '');
    return true;
  });
  addHistories({...page, runs: cases}, 'The most harmful run of each design');
  section('tables', 'Tables').append(...runs.flatMap(run => nodeTables(run, page)));
  addInputs(page);
}
