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

function render(runs, us) {
  const page = {runs, units: new Units(us, runs)};
  const systems =
      new Chooser('Units', ['SI', 'US'], us ? 'US' : 'SI', system => render(runs, system === 'US'));
  Plot.destroyAll();
  document.querySelector('main').replaceChildren(
      el('header', {},
         el('h1', {}, runs.length > 1 && 'Comparison: ', runs[0].about.title || runs[0].label),
         controls(systems)),
      ...runs.map(run => bannerOf(run, page)).filter(Boolean));
  (runs[0].packed.sweep ? addSweeps : addSingleRuns)(page);
  addSources(page);
}

{
  const results = JSON.parse(document.getElementById('results').textContent);
  render(runsOf(results), results.units === 'us');
  document.body.dataset.drawn = 'yes';
}
