/* The route map: trips, sites, the list of trips and the selection. reports/route_map.py supplies the data. */

window.freshroute = (() => {
  const BADGE = 20;
  const MOST_BADGES = 5;
  const CURVE_STEPS = 12;
  const ZOOM_WITHOUT_STREETS = 9; // any closer, there would be nothing to see
  let map, plan, backdrop, streets, marks, lines, panel, tip, pin;
  let period = null;
  let selected = { route: null, site: null };

  const trips = () => period?.trips ?? [];
  const visits = (trip, site) => trip.stops.some(([visited]) => visited === site);
  const isLit = (trip) => {
    if (selected.route !== null) return trip.route === selected.route;
    return !selected.site || visits(trip, selected.site);
  };

  function start(leafletMap) {
    map = leafletMap;
    [plan, backdrop] = ["plan", "backdrop"].map((id) => JSON.parse(document.getElementById(id).textContent));
    document.body.classList.toggle("dark", plan.dark);
    document.body.classList.toggle("schematic", plan.schematic);
    map.attributionControl.setPrefix("Leaflet");
    map.options.minZoom = 1;
    map.options.maxZoom = 18;
    if (backdrop) drawBackdrop(map, backdrop);
    map.eachLayer((layer) => layer.on("tileload", () => document.body.classList.add("tiles")));
    streets = plan.streets ? drawStreets(map, plan.streets) : [];
    marks = new Marks(map);
    lines = L.featureGroup().addTo(map);
    tip = L.tooltip({ direction: "top", offset: [0, -10] });
    addNotices();
    panel = plan.periods.length ? addPanel() : null;
    map.on("moveend", placeMarks);
    map.on("click", (event) => clicked(null, null, event.latlng));
    keepSitesInView();
    showPeriod(plan.periods[0]?.index);
  }

  /* A page may load while its view is hidden or tiny, so it fits the sites again until the user moves the map. */
  function keepSitesInView() {
    const positions = plan.sites.map((site) => site.at).filter(Boolean);
    const fit = () => {
      const roomy = map.getSize().x > 640;
      if (panel) panel.details.open = roomy;
      map.fitBounds(positions.length ? positions : [[-45, -130], [65, 150]], {
        paddingTopLeft: [60, 35 + 30 * (plan.warnings.length + Boolean(plan.caption))],
        paddingBottomRight: [panel && roomy ? 270 : 60, 35],
        maxZoom: positions.length > 1 ? 15 : 8,
        animate: false,
      });
    };
    map.setView([0, 0], 1);
    fit();
    map.on("resize", fit);
    for (const gesture of ["pointerdown", "wheel", "keydown"]) {
      map.getContainer().addEventListener(gesture, () => map.off("resize", fit), { capture: true, passive: true });
    }
  }

  function addNotices() {
    const notices = element("div", "notices");
    notices.append(...plan.warnings.map((warning) => element("div", "warning", warning)));
    if (plan.caption) notices.append(element("div", "caption", plan.caption));
    map.getContainer().append(notices);
  }

  function addPanel() {
    const box = element("div", "panel");
    const choice = element("select", "periods");
    choice.setAttribute("aria-label", plan.periodLabel);
    choice.append(...plan.periods.map(({ name, index }) => new Option(name, index)));
    choice.onchange = () => showPeriod(Number(choice.value));
    const [details, title, list] = [element("details", ""), element("summary", ""), element("div", "trips")];
    details.append(title, list);
    box.append(...(plan.periods.length > 1 ? [choice] : []), details);
    L.DomEvent.disableClickPropagation(box).disableScrollPropagation(box);
    Object.assign(L.control({ position: "topright" }), { onAdd: () => box }).addTo(map);
    return { choice, details, title, list };
  }

  function showPeriod(index) {
    period = plan.periods.find((candidate) => candidate.index === index) ?? period;
    lines.clearLayers();
    panel?.list.replaceChildren();
    trips().forEach(drawTrip);
    if (panel) {
      const count = trips().length;
      panel.choice.value = period.index;
      panel.title.replaceChildren(element("bdi", "", period.name), `: ${count || "no"} trip${count === 1 ? "" : "s"}`);
    }
    highlight();
  }

  function drawTrip(trip) {
    const sites = trip.path.map((site) => plan.sites[site].at);
    const roads = trip.bends.map((_, at) => plan.shapes[`${trip.path[at]} ${trip.path[at + 1]}`]);
    const leg = (bend, at) =>
      roads[at] ? [sites[at], ...pointsFromSteps(roads[at], plan.stepsPerDegree), sites[at + 1]] : curve(sites[at], sites[at + 1], bend);
    trip.legs = trip.bends.flatMap((bend, at) => (sites[at] && sites[at + 1] ? [leg(bend, at)] : []));
    const offset = roads.some(Boolean) ? 1.2 + 2 * ((trip.number - 1) % 3) : 0;
    trip.line = new LineBesideRoad(trip.legs, { color: trip.colour, className: "route", interactive: false, offset }).addTo(lines);
    new LineBesideRoad(trip.legs, { weight: 12, opacity: 0, bubblingMouseEvents: false, offset })
      .bindTooltip(() => textLines([trip.title, trip.truck, trip.size, trip.times, ...trip.pauses]), { sticky: true })
      .on("click", (event) => clicked(trip.route, null, event.latlng))
      .addTo(lines);
    trip.row = element("button", "trip");
    trip.row.append(tripBadge(trip, "number", trip.number), element("bdi", "truck", trip.truck), element("span", "size", trip.size));
    trip.row.onclick = () => clicked(selected.route === trip.route ? null : trip.route, null, null);
    panel.list.append(trip.row);
  }

  function curve(origin, destination, bend) {
    const [from, to] = [origin, destination].map((position) => map.project(position, 0));
    const along = to.subtract(from);
    const aside = L.point(-along.y, along.x).multiplyBy(2 * bend);
    return Array.from({ length: CURVE_STEPS + 1 }, (_, step) => {
      const share = step / CURVE_STEPS;
      return map.unproject(from.add(along.multiplyBy(share)).add(aside.multiplyBy(share * (1 - share))), 0);
    });
  }

  function textLines([title, ...rest]) {
    const box = element("div", "tip");
    box.append(element("strong", "", title), ...rest.map((line) => element("div", "", line)));
    for (const line of box.children) line.dir = "auto";
    return box;
  }

  function highlight() {
    if (!trips().some((trip) => trip.route === selected.route)) selected.route = null;
    const anything = selected.route !== null || Boolean(selected.site);
    for (const trip of trips()) {
      const chosen = anything && isLit(trip);
      trip.line.setStyle({ weight: chosen ? 4.5 : trips().length > 20 ? 1.6 : 2.6, opacity: isLit(trip) ? 0.95 : 0.16 });
      trip.row.setAttribute("aria-pressed", chosen);
      if (chosen) trip.line.bringToFront();
    }
    placeMarks();
  }

  function placeMarks() {
    map.closeTooltip(tip);
    marks.clear();
    const stops = plan.sites.map(() => []);
    for (const trip of trips()) trip.stops.forEach(([site, text], at) => stops[site].push({ trip, number: at + 1, text }));
    const urgency = (site) =>
      (site === 0) * 4 + (site === selected.site) * 2 + stops[site].some((stop) => isLit(stop.trip));
    const shown = plan.sites
      .map((site, index) => ({ ...site, index, point: site.at && marks.pixel(site.at), urgency: urgency(index) }))
      .filter((site) => site.point)
      .sort((a, b) => b.urgency - a.urgency);
    for (const site of shown) site.width = placeSite(site, stops[site.index]);
    const name = (site) => marks.name(site.name, site.urgency || !period ? "site-name" : "idle-name", site.point, site.width);
    shown.filter((site) => site.urgency > 1).forEach(name);
    for (const trip of trips().filter(isLit)) trip.legs.forEach((leg) => marks.arrow(leg, trip.colour));
    shown.filter((site) => site.urgency <= 1).forEach(name);
    if (backdrop) marks.towns(backdrop.towns);
    nameStreets(map, marks, streets);
  }

  /* A numbered badge for each stop at the site; a dot where there is no stop or no room. Returns the mark's width. */
  function placeSite(site, stops) {
    const mark = element("div", site.index === selected.site ? "site selected" : "site");
    mark.dataset.site = site.index;
    const lit = stops.filter((stop) => isLit(stop.trip)).slice(0, MOST_BADGES);
    const rowWidth = lit.length * BADGE;
    const steps = selected.route === null && site.index !== selected.site ? [0] : [0, -BADGE, BADGE];
    const spot = steps.map((step) => site.point.add([0, step])).find((point) => marks.isFree(point, rowWidth - 4, BADGE - 4));
    const numbered = lit.length && (spot || steps.length > 1);
    if (site.index === 0) mark.append(element("span", "plant"));
    else if (numbered) mark.append(...lit.map((stop) => stopBadge(stop, site)));
    else mark.append(lit.length ? tripBadge(lit[0].trip, "dot", "") : element("span", "dot"));
    const large = site.index === 0 || numbered;
    const point = (numbered && spot) || site.point;
    const width = large ? Math.max(BADGE, rowWidth) : 9;
    marks.reserve(point, width, large ? BADGE : 9);
    marks.put(mark, point).style.zIndex = large ? 3 + site.urgency : 2;
    const lines = [site.name, ...site.details, ...stops.map((stop) => stop.text)];
    mark.onmouseenter = () => map.openTooltip(tip.setLatLng(site.at).setContent(textLines(lines)));
    mark.onmouseleave = () => map.closeTooltip(tip);
    onClick(mark, null, site);
    return site.index === selected.site ? width + 10 : width;
  }

  function stopBadge(stop, site) {
    const badge = tripBadge(stop.trip, "stop", stop.number);
    onClick(badge, stop.trip.route, site);
    return badge;
  }

  function onClick(mark, route, site) {
    mark.onclick = (event) => {
      event.stopPropagation();
      clicked(route, site.index, L.latLng(site.at));
    };
  }

  function clicked(route, site, position) {
    selected = { route, site };
    highlight();
    const place = position && !plan.schematic ? position.wrap() : null;
    window.freshrouteClicked?.({ route, site, latitude: place?.lat ?? null, longitude: place?.lng ?? null });
  }

  function select(route, site) {
    selected = { route: route ?? null, site: site ?? null };
    const owner = plan.periods.find((candidate) => candidate.trips.some((trip) => trip.route === route));
    if (owner && owner !== period) showPeriod(owner.index);
    else highlight();
    const trip = trips().find((candidate) => candidate.route === route);
    if (trip) panel.list.scrollTop = trip.row.offsetTop - panel.list.clientHeight / 2;
    const position = plan.sites[site]?.at;
    if (position && !map.getBounds().contains(position)) map.panTo(position);
    else if (!position && trip?.legs.length && !map.getBounds().contains(trip.line.getBounds())) {
      map.fitBounds(trip.line.getBounds(), { padding: [40, 40], maxZoom: map.getZoom() });
    }
  }

  function showPin(place, zoom) {
    pin?.remove();
    if (!place) return;
    const icon = L.divIcon({ className: "pin", iconSize: [22, 22] });
    pin = L.marker(place, { icon, draggable: true, autoPan: true }).addTo(map);
    pin.on("dragend", () => clicked(null, null, pin.getLatLng()));
    if (!zoom) return;
    map.getContainer().dispatchEvent(new Event("keydown")); // as after a gesture, a new size no longer fits the sites
    map.setView(place, plan.streets ? zoom : Math.max(ZOOM_WITHOUT_STREETS, map.getZoom()), { animate: false });
  }

  return { start, select, showPeriod, showPin };
})();
