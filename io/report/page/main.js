// Puts the page together.

function addSingleRuns(page) {
  addVerdict(page);
  addTrials(page);
  let map;
  const profile =
      page.runs[0].table('pipes').length > 0 && addProfiles(page, path => map?.showPath(path));
  addMeasurements(page);
  const history = addHistories(page);
  const choose = (id, isNode) => {
    if (history || !profile) return history?.showElement(id, isNode);
    const {network} = profile.run;
    const place = isNode ? network.node(id) : network.link(id);
    if (place) profile.show(network.pathThrough(place), isNode ? id : '');
    return true;
  };
  map = new NetworkMap(page, profile.path ?? [], choose);
  addMachines(page);
  addTables(page);
  addInputs(page);
}

/** `contents` has the `runs` and the `systems` of units, and for a study what studyOf() gives. */
function render(contents, system) {
  const {runs, study} = contents;
  const page = {
    ...contents,
    units: new Units(contents.systems[system], runs.length ? runs : [study])
  };
  const systems =
      new Chooser('Units', Object.keys(contents.systems), system, other => render(contents, other));
  const sources = study ? [study] : runs;
  Plot.destroyAll();
  document.querySelector('main').replaceChildren(
      el('header', {},
         el('h1', {},
            sources.length > 1 && 'Comparison: ', sources[0].about.title || sources[0].label),
         controls(systems)),
      ...[titleBlock(study ? runs : sources),
          ...sources.map(run => bannerOf(run, {...page, runs: sources}))]
          .filter(Boolean));
  (study ? addStudy : runs[0].packed.sweep ? addSweeps : addSingleRuns)(page);
  addSources({runs: sources});
}

{
  const results = JSON.parse(document.getElementById('results').textContent);
  const contents = results.study ? studyOf(results) : {runs: runsOf(results)};
  render({...contents, systems: results.systems}, results.units);
  document.body.dataset.drawn = 'yes';
}
