/* Stops, arrows and names. They are placed afresh after every move, so that none hides another. */

/* Users' words only ever become text nodes. */
function element(tag, className, text = "") {
  const made = document.createElement(tag);
  made.className = className;
  made.textContent = text;
  return made;
}

function tripBadge(trip, className, text) {
  const badge = element("span", className, text);
  badge.style.background = trip.colour;
  badge.style.color = trip.ink;
  return badge;
}

class Marks {
  constructor(map) {
    this.map = map;
    this.pane = map.createPane("marks");
    this.pane.style.zIndex = 550;
    this.ruler = document.createElement("canvas").getContext("2d");
    this.ruler.font = `600 12px ${getComputedStyle(this.pane).fontFamily}`;
    map.on("zoomstart", () => this.pane.replaceChildren());
  }

  clear() {
    this.pane.replaceChildren();
    this.taken = [];
    const corner = this.map.containerPointToLayerPoint([0, 0]);
    this.view = L.bounds(corner, corner.add(this.map.getSize()));
  }

  /* The pixel of a position, or null out of view. */
  pixel(position) {
    const point = this.map.latLngToLayerPoint(position);
    return this.view.contains(point) ? point : null;
  }

  isFree(point, width, height) {
    return this.taken.every(
      (box) => Math.abs(box.x - point.x) * 2 >= box.width + width || Math.abs(box.y - point.y) * 2 >= box.height + height,
    );
  }

  reserve(point, width, height) {
    this.taken.push({ x: point.x, y: point.y, width, height });
  }

  put(mark, point) {
    mark.classList.add("mark");
    mark.style.left = `${point.x}px`;
    mark.style.top = `${point.y}px`;
    this.pane.append(mark);
    return mark;
  }

  /* Puts a name on the first free side of a mark that is `markWidth` wide; says whether there was one. */
  name(text, className, point, markWidth, gap = 0) {
    const width = Math.min(180, this.ruler.measureText(text).width) + 4;
    const aside = (markWidth + width) / 2 + 1;
    const spot = [[aside, 0], [-aside, 0], [0, -20], [0, 20]]
      .map((step) => point.add(step))
      .find(
        (middle) =>
          this.view.contains(L.bounds(middle.subtract([width / 2, 8]), middle.add([width / 2, 8]))) &&
          this.isFree(middle, width + gap, 15 + gap),
      );
    if (!spot) return false;
    this.reserve(spot, width, 15);
    this.put(element("div", `name ${className}`, text), spot).dir = "auto";
    return true;
  }

  /* An arrow half way along a leg, if the leg is long enough to carry one. */
  arrow(leg, colour) {
    const points = leg.map((position) => this.map.latLngToLayerPoint(position));
    let length = 0;
    const travelled = points.map((point, at) => (length += at && point.distanceTo(points[at - 1])));
    const after = (pixels) => {
      const at = Math.max(1, travelled.findIndex((sum) => sum >= pixels));
      const share = (pixels - travelled[at - 1]) / (travelled[at] - travelled[at - 1]);
      return points[at - 1].add(points[at].subtract(points[at - 1]).multiplyBy(share));
    };
    if (length < 40) return;
    const [from, middle, to] = [-8, 0, 8].map((step) => after(length / 2 + step));
    if (!this.view.contains(middle) || !this.isFree(middle, 10, 10)) return;
    const arrow = this.put(element("div", "arrow"), middle);
    arrow.style.background = colour;
    arrow.style.transform = `translate(-50%, -50%) rotate(${Math.atan2(to.y - from.y, to.x - from.x)}rad)`;
    this.reserve(middle, 10, 10);
  }

  /* The largest towns that fit with room around them. */
  towns(towns) {
    const size = this.map.getSize();
    let room = (size.x * size.y) / 18000;
    for (const [name, ...position] of towns) {
      const point = this.pixel(position);
      if (!point || !this.isFree(point, 36, 30) || !this.name(name, "town", point, 6, 16)) continue;
      this.put(element("div", "town town-dot"), point);
      if (--room < 0) break;
    }
  }
}
