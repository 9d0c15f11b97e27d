/* The streets that a case carries from its map extract, and routes that keep to the right of them. */

// By the kinds in roads/tags.py: the colour, the first zoom that shows it, and its width at zoom 14.
const STREET_STYLES = [
  ["--motorway", 6, 3.6], ["--main-road", 8, 2.8], ["--street", 10, 2], ["--street", 11.5, 1.2],
  ["--lane", 13.5, 0.7], ["--railway", 10, 0.9], ["--water", 8, 3], ["--water", 9, 0],
];
const DRAWING_ORDER = [7, 6, 4, 5, 3, 2, 1, 0];
const LEAST_LOCAL_ZOOM = 11; // from here on, the world's coarse coasts would only mislead
const LEAST_NAMED_ZOOM = 15;

function pointsFromSteps(steps, stepsPerDegree) {
  const line = [];
  for (let at = 0, north = 0, east = 0; at < steps.length; at += 2) {
    north += steps[at];
    east += steps[at + 1];
    line.push([north / stepsPerDegree, east / stepsPerDegree]);
  }
  return line;
}

/* Returns the lines, each with its points as pixels at zoom 0. */
function drawStreets(map, streets) {
  const colours = getComputedStyle(document.body);
  const lines = streets.lines.map(([kind, name, ...steps]) => {
    const points = pointsFromSteps(steps, streets.stepsPerDegree).map((point) => map.project(point, 0));
    return { kind, name: streets.names[name], points, box: L.bounds(points) };
  });
  const byKind = STREET_STYLES.map((_, kind) => lines.filter((line) => line.kind === kind));
  const Layer = L.GridLayer.extend({
    createTile({ x, y, z }) {
      const [tile, size, scale] = [document.createElement("canvas"), this.getTileSize().x, 2 ** z];
      tile.width = tile.height = Math.round(size * devicePixelRatio);
      const pen = tile.getContext("2d");
      pen.scale(tile.width / size, tile.width / size);
      pen.fillStyle = colours.getPropertyValue("--land");
      if (z >= LEAST_LOCAL_ZOOM) pen.fillRect(0, 0, size, size);
      const corner = L.point(x * size, y * size);
      const view = L.bounds(corner.divideBy(scale), corner.add([size, size]).divideBy(scale)).pad(0.05);
      pen.lineCap = pen.lineJoin = "round";
      for (const kind of DRAWING_ORDER) {
        const [colour, leastZoom, width] = STREET_STYLES[kind];
        if (z < leastZoom) continue;
        pen.beginPath();
        for (const { points } of byKind[kind].filter((line) => line.box.intersects(view))) {
          points.forEach((point, at) => pen[at ? "lineTo" : "moveTo"](point.x * scale - corner.x, point.y * scale - corner.y));
        }
        pen.strokeStyle = pen.fillStyle = colours.getPropertyValue(colour);
        pen.lineWidth = Math.max(0.6, width * 1.4 ** (z - 14));
        width ? pen.stroke() : pen.fill();
      }
      return tile;
    },
  });
  map.createPane("streets").style.zIndex = 160;
  const [south, west, north, east] = streets.bounds;
  const attribution = `<a href="https://www.openstreetmap.org/copyright">${streets.credit}</a>`;
  new Layer({ pane: "streets", bounds: [[south, west], [north, east]], attribution }).addTo(map);
  return lines;
}

/* Each street's name once, along the longest straight stretch that is in view and free. */
function nameStreets(map, marks, lines) {
  if (map.getZoom() < LEAST_NAMED_ZOOM) return;
  const [scale, origin, stretches, named] = [2 ** map.getZoom(), map.getPixelOrigin(), [], new Set()];
  const view = L.bounds(...[marks.view.min, marks.view.max].map((corner) => corner.add(origin).divideBy(scale)));
  for (const { name, points } of lines.filter((line) => line.name && line.box.intersects(view))) {
    const pixels = L.LineUtil.simplify(points.map((point) => point.multiplyBy(scale).subtract(origin)), 4);
    pixels.slice(1).forEach((to, at) => stretches.push({ name, from: pixels[at], to, length: to.distanceTo(pixels[at]) }));
  }
  for (const { name, from, to, length } of stretches.sort((a, b) => b.length - a.length)) {
    if (named.has(name)) continue;
    const [middle, angle] = [from.add(to).divideBy(2), Math.atan((to.y - from.y) / (to.x - from.x))];
    const width = marks.ruler.measureText(name).width * 0.8;
    const box = [Math.cos(angle), Math.sin(angle)].map((share) => Math.abs(share) * width + 8);
    if (length < 0.7 * width || !marks.view.contains(middle) || !marks.isFree(middle, ...box)) continue;
    named.add(name);
    marks.reserve(middle, ...box);
    marks.put(element("div", "name street-name", name), middle).style.transform = `translate(-50%, -50%) rotate(${angle}rad)`;
  }
}

/* Drawn `offset` pixels to the right, so that the way out, the way back and other trips on one road lie apart. */
const LineBesideRoad = L.Polyline.extend({
  _simplifyPoints() {
    L.Polyline.prototype._simplifyPoints.call(this);
    if (!this.options.offset) return;
    this._parts = this._parts.map((part) =>
      part.map((point, at) => {
        const along = (part[at + 1] ?? point).subtract(part[at - 1] ?? point);
        return point.add(L.point(-along.y, along.x).multiplyBy(this.options.offset / (Math.hypot(along.x, along.y) || 1)));
      }),
    );
  },
});
