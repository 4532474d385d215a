// Places for the nodes of a map, as `{x, y}` by node index.

function seededRandom() {
  let state = 1;
  return () => (state = state * 48271 % 2147483647) / 2147483647;
}

/** Pairs of nodes with the distance that they should keep: links, and each node to some pivots. */
function stressTerms(network) {
  const {nodes, links} = network;
  const mean = links.reduce((sum, link) => sum + link.length, 0) / links.length || 1;
  // Under 2, so that no triangle falls flat.
  const lengthOf = link => 1 + 0.9 * link.length / (link.length + mean);
  const terms = links.map(
      link => ({a: link.start.index, b: link.end.index, length: lengthOf(link), mutual: true}));
  const nearest = new Float64Array(nodes.length).fill(Number.MAX_VALUE);
  const pivots = Math.min(nodes.length, Math.max(4, 3e5 / nodes.length));
  for (let count = 0; count < pivots; ++count) {
    const pivot = greatestBy(nodes, node => nearest[node.index]);
    const {distances} = network.search(pivot, lengthOf);
    const apart = 1 + boundsOf(distances)[1];
    distances.forEach((distance, a) => {
      const length = Math.min(distance, apart);
      nearest[a] = Math.min(nearest[a], length);
      if (length > 0) terms.push({a, b: pivot.index, length, mutual: pivots === nodes.length});
    });
  }
  return terms;
}

/** Turns the drawing so that it lies along x, with its first node on the left. */
function laidFlat(places) {
  const mean = of => places.reduce((sum, place) => sum + of(place), 0) / places.length;
  const [x0, y0] = [mean(place => place.x), mean(place => place.y)];
  const centred = ({x, y}) => [x - x0, y - y0];
  const moment = of => mean(place => of(...centred(place)));
  let angle = Math.atan2(moment((x, y) => 2 * x * y), moment((x, y) => x * x - y * y)) / 2;
  const turned = place => {
    const [x, y] = centred(place);
    return {
      x: x * Math.cos(angle) + y * Math.sin(angle),
      y: y * Math.cos(angle) - x * Math.sin(angle)
    };
  };
  if (turned(places[0]).x > 0) angle += Math.PI;
  return places.map(turned);
}

/** Stress layout by stochastic gradient descent (Zheng, Pawar and Goodman, 2019). */
function stressLayout(network) {
  const random = seededRandom();
  const terms = stressTerms(network);
  for (let i = terms.length - 1; i > 0; --i) {
    const j = Math.floor(random() * (i + 1));
    [terms[i], terms[j]] = [terms[j], terms[i]];
  }
  const places = network.nodes.map(() => ({x: random(), y: random()}));
  const longest = Math.max(1, boundsOf(terms.map(term => term.length))[1]);
  const rounds = terms.length < 2e4 ? 300 : 30;
  for (let round = 0; round < rounds; ++round) {
    const rate = longest ** 2 * (0.03 / longest ** 2) ** (round / (rounds - 1));
    for (const {a, b, length, mutual} of terms) {
      const [dx, dy] = [places[a].x - places[b].x, places[a].y - places[b].y];
      const now = Math.sqrt(dx * dx + dy * dy) || 1;
      const pull = Math.min(1, rate / length ** 2) * (now - length) / (2 * now);
      places[a].x -= pull * dx;
      places[a].y -= pull * dy;
      if (!mutual) continue;
      places[b].x += pull * dx;
      places[b].y += pull * dy;
    }
  }
  return laidFlat(places);
}

/**
 * The case's positions, with the rest beside their neighbours; or a layout, if most are missing.
 */
function placesOf(run) {
  const {nodes} = run.network;
  const given = run.table('positions');
  const [left, right] = boundsOf(given.map(row => row.x));
  const [bottom, top] = boundsOf(given.map(row => row.y));
  const extent = Math.max(right - left, top - bottom);
  if (2 * given.length < nodes.length || !(extent > 0)) {
    return {
      places: stressLayout(run.network),
      origin: 'The layout is schematic, and not to scale.'
    };
  }
  const random = seededRandom();
  const step = extent / (4 + 3 * Math.sqrt(nodes.length));
  const places = [];
  for (const row of given) places[row.node_index] = row;
  const placed = given.map(row => nodes[row.node_index]);
  for (const node of placed) {
    for (const other of node.links.map(link => otherEnd(link, node))) {
      if (places[other.index]) continue;
      const [{x, y}, angle] = [places[node.index], 2 * Math.PI * random()];
      places[other.index] = {x: x + step * Math.cos(angle), y: y + step * Math.sin(angle)};
      placed.push(other);
    }
  }
  for (const node of nodes) places[node.index] ??= {x: left + extent * random(), y: bottom - step};
  const missing = nodes.length - given.length;
  return {
    places,
    origin: missing ? `The place of ${counted(missing, 'node')} is not given, and is schematic.` :
                      ''
  };
}
