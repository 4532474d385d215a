// A run's nodes and links as a graph, and paths through it.

/** A path is an array of steps `{link, from, to}`, each from one node to the next. */
function reversedPath(path) {
  return path.map(({link, from, to}) => ({link, from: to, to: from})).reverse();
}

function otherEnd(link, node) { return link.start === node ? link.end : link.start; }

function isStore(node) { return ['reservoir', 'tank', 'receiver'].includes(node.type); }

/** A pipe is a link of the graph from each node along it to the next. Those are its pieces. */
function piecesOf(whole, cuts = []) {
  if (!cuts.length) return [Object.assign(whole, {whole, offset: 0})];
  const ends = [
    {id: whole.from, distance: 0, flow: whole.flow}, ...cuts, {id: whole.to, distance: whole.length}
  ];
  return ends.slice(1).map((end, i) => {
    const {id: from, distance: offset, flow} = ends[i];
    const length = end.distance - offset;
    const envelope = whole.envelope.map(point => ({...point, distance: point.distance - offset}))
                         .filter(({distance}) => distance > -1e-6 && distance < length + 1e-6);
    const scale = whole.flow ? flow / whole.flow : NaN;
    return {
      ...whole,
      whole,
      from,
      to: end.id,
      offset,
      length,
      flow,
      velocity: whole.velocity * scale,
      envelope
    };
  });
}

class Network {
  constructor(run) {
    this.nodes =
        run.table('extremes').map((row, index) => ({...row, index, type: 'junction', links: []}));
    this.nodesById = new Map(this.nodes.map(node => [node.id, node]));
    const pipes = run.table('pipes').map(row => ({...row, type: 'pipe', envelope: []}));
    for (const point of run.table('envelope')) pipes[point.link].envelope.push(point);
    this.linksById = new Map(pipes.map(pipe => [pipe.id, pipe]));
    for (const row of run.table('equipment')) {
      if (row.from === '') {
        this.node(row.id).type = row.type;
      } else if (!this.linksById.has(row.id)) {
        this.linksById.set(row.id, {...row, length: 0});
      }
    }
    const along = groupBy(run.table('along'), row => row.pipe);
    this.links = [...this.linksById.values()].flatMap(
        link => link.pieces = piecesOf(link, along.get(link.id)));
    for (const link of this.links) {
      [link.start, link.end] = [this.node(link.from), this.node(link.to)];
      link.start.links.push(link);
      link.end.links.push(link);
    }
    this.trickle = 1e-9 + 1e-6 * boundsOf(this.links.map(link => Math.abs(link.flow)))[1];
    this.ratings = groupBy(run.table('ratings'), row => row.id);
    this.reliefs = new Set(this.links.flatMap(link => this.reliefBranch(link)));
  }

  /** A relief valve or a disk, with the idle links that lead only to it and from it. */
  reliefBranch(relief) {
    if (!['relief_valve', 'rupture_disk'].includes(relief.type)) return [];
    const branch = [relief];
    for (let node of [relief.start, relief.end]) {
      while (node.links.length === 2 && !isStore(node)) {
        const next = node.links.find(link => !branch.includes(link));
        if (!next || Math.abs(next.flow) > this.trickle) break;
        branch.push(next);
        node = otherEnd(next, node);
      }
    }
    // A still line with a relief at its end is no branch.
    return this.links.every(link => branch.includes(link)) ? [relief] : branch;
  }

  ratingsOf(id) { return this.ratings.get(id) ?? []; }

  node(id) { return this.nodesById.get(id); }

  /** The piece of that link which holds the distance. */
  link(id, distance = 0) { return this.piecesOf(id).findLast(piece => piece.offset <= distance); }

  piecesOf(id) { return this.linksById.get(id)?.pieces ?? []; }

  /** The link or node of a row of `peaks`. */
  placeOf(peak) {
    return Number.isNaN(peak.distance) ? this.node(peak.id) : this.link(peak.id, peak.distance);
  }

  /** Rows like those of `envelope`, from the link's start to its end. */
  points(link) {
    if (link.envelope?.length) return link.envelope;
    // A reservoir's elevation is often its surface, and says nothing of where a valve lies.
    const level = node => (node.type === 'reservoir' ? otherEnd(link, node) : node).elevation;
    const at = ({links, ...extremes}, distance, elevation) => ({...extremes, distance, elevation});
    return [
      at(link.start, 0, link.elevation_from ?? level(link.start)),
      at(link.end, link.length, link.elevation_to ?? level(link.end)),
    ];
  }

  /** Dijkstra's search by `lengthOf(link)`. It ends at the first node that `isGoal`. */
  search(start, lengthOf, isGoal = () => false) {
    const distances = new Float64Array(this.nodes.length).fill(Infinity);
    const arrivals = new Map();
    const queue = [[distances[start.index] = 0, start]];  // the nearest last
    while (queue.length) {
      const [distance, from] = queue.pop();
      if (distance > distances[from.index]) continue;
      if (isGoal(from)) return {distances, arrivals, goal: from};
      for (const link of from.links) {
        const to = otherEnd(link, from);
        const further = distance + lengthOf(link, to);
        if (!(further < distances[to.index])) continue;
        distances[to.index] = further;
        arrivals.set(to, link);
        queue.splice(queue.findLastIndex(([other]) => other >= further) + 1, 0, [further, to]);
      }
    }
    return {distances, arrivals};
  }

  /** The shortest path to a node that `isGoal`; empty if there is none. */
  route(start, isGoal, avoided = new Set()) {
    const {arrivals, goal} = this.search(
        start,
        (link, to) => avoided.has(to) ? Infinity : link.length + (this.reliefs.has(link) ? 1e9 : 0),
        isGoal);
    const path = [];
    for (let to = goal; to && to !== start; to = path.at(-1).from) {
      path.push({link: arrivals.get(to), from: otherEnd(arrivals.get(to), to), to});
    }
    return path.reverse();
  }

  /** Follows the strongest flow at t = 0: with it if `sign` is 1, against it if −1. */
  follow(start, sign, seen) {
    const path = [];
    for (let from = start; from.type !== 'reservoir' || (!path.length && seen.size < 2);) {
      const onward = link => sign * (link.start === from ? link.flow : -link.flow);
      const open = from.links.filter(
          link => !this.reliefs.has(link) && !seen.has(otherEnd(link, from)) &&
              onward(link) >= -this.trickle);
      const link = greatestBy(open, onward);
      let steps = [];
      if (link && (onward(link) > this.trickle || (open.length === 1 && sign > 0))) {
        steps = [{link, from, to: otherEnd(link, from)}];
      } else if (sign < 0 && !isStore(from)) {
        steps = this.route(from, isStore, seen);
      }
      if (!steps.length) break;
      for (const step of steps) {
        path.push(step);
        seen.add(from = step.to);
      }
    }
    return path;
  }

  /** From a source, through the node or link, to where the flow ends. */
  pathThrough(place) {
    let middle = [];
    if (place.start) {
      middle = [{link: place, from: place.start, to: place.end}];
      if (place.flow < -this.trickle) middle = reversedPath(middle);
    }
    const [first, last] = [middle[0]?.from ?? place, middle[0]?.to ?? place];
    const seen = new Set([first, last]);
    const path =
        [...reversedPath(this.follow(first, -1, seen)), ...middle, ...this.follow(last, 1, seen)];
    if (!path.length && place.links.length) return this.pathThrough(place.links[0]);
    // With no flow to go by, it runs the way that its links were drawn.
    const still = path.every(({link}) => Math.abs(link.flow) <= this.trickle);
    const against = path.filter(({link, from}) => link.start !== from).length;
    return still && 2 * against > path.length ? reversedPath(path) : path;
  }
}
