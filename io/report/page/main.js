// Puts the page together.

function addSingleRuns(page) {
  addVerdict(page);
  addTrials(page);
  let map;
  const profile =
      page.runs[0].table('pipes').length > 0 && new Profile(page, path => map?.showPath(path));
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
}

/** `contents` has the `runs`, and for a study what studyOf() gives. */
function render(contents, us) {
  const {runs, study} = contents;
  const page = {...contents, units: new Units(us, runs.length ? runs : [study])};
  const systems = new Chooser(
      'Units', ['SI', 'US'], us ? 'US' : 'SI', system => render(contents, system === 'US'));
  const sources = study ? [study] : runs;
  Plot.destroyAll();
  document.querySelector('main').replaceChildren(
      el('header', {},
         el('h1', {},
            sources.length > 1 && 'Comparison: ', sources[0].about.title || sources[0].label),
         controls(systems)),
      ...sources.map(run => bannerOf(run, {...page, runs: sources})).filter(Boolean));
  (study ? addStudy : runs[0].packed.sweep ? addSweeps : addSingleRuns)(page);
  addSources({runs: sources});
}

{
  const results = JSON.parse(document.getElementById('results').textContent);
  render(results.study ? studyOf(results) : {runs: runsOf(results)}, results.units === 'us');
  document.body.dataset.drawn = 'yes';
}
