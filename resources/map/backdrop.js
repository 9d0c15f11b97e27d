/* Land, lakes and borders under the routes. They lie below the street tiles, and so show wherever those fail. */

function drawBackdrop(map, backdrop) {
  const colour = (name) => getComputedStyle(document.body).getPropertyValue(name).trim();
  const points = (steps) => {
    const line = [];
    for (let at = 0, east = 0, north = 0; at < steps.length; at += 2) {
      east += steps[at];
      north += steps[at + 1];
      line.push([north / backdrop.stepsPerDegree, east / backdrop.stepsPerDegree]);
    }
    return line;
  };
  map.createPane("backdrop").style.zIndex = 150;
  const renderer = L.canvas({ pane: "backdrop", padding: 0.5 });
  const shore = { renderer, interactive: false, color: colour("--shore"), weight: 1, fillOpacity: 1 };
  const ringsAsPolygons = (rings) => rings.map((ring) => [points(ring)]);
  L.polygon(ringsAsPolygons(backdrop.land), { ...shore, fillColor: colour("--land") }).addTo(map);
  L.polygon(ringsAsPolygons(backdrop.lakes), { ...shore, fillColor: colour("--water") }).addTo(map);
  L.polyline(backdrop.borders.map(points), { ...shore, color: colour("--border"), weight: 1.3 }).addTo(map);
  map.attributionControl.addAttribution("Natural Earth · GeoNames (CC BY 4.0)");
}
