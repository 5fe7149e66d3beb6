// Move a shape's points by keyboard. The shape is one stop for the Tab key, however many it has.

const STEP_PIXELS = 8;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const HINT = "Arrow keys move it. Enter picks the next.";
const SETTLED_MS = 400; // so that a run of presses is one change, and one step to undo

/**
 * Where an arrow key takes a place, five times as far with Shift. Null for any other key.
 * @param {L.Map} map
 * @param {L.LatLng} place
 * @param {KeyboardEvent} event
 */
export function nudged(map, place, event) {
  if (!ARROWS[event.key]) return null;
  event.preventDefault();
  event.stopPropagation(); // or the map would pan
  const step = L.point(ARROWS[event.key]).multiplyBy(STEP_PIXELS * (event.shiftKey ? 5 : 1));
  return map.unproject(map.project(place).add(step));
}

/**
 * The layer fires "edit" after a move, as it does after a drag.
 * @param {L.Map} map
 * @param {any} layer A line, a polygon with no holes or a circle, that is being edited.
 * @param {string} name
 */
export function offerKeyboardPoints(map, layer, name) {
  const points = () => (layer.getRadius ? [layer.getLatLng()] : layer.getLatLngs().flat());
  const cursor = L.marker(points()[0], { icon: L.divIcon({ className: "point-cursor", iconSize: [24, 24] }), interactive: false, zIndexOffset: 900 }).addTo(map);
  const mark = cursor.getElement();
  let [index, timer] = [0, 0];

  const show = () => {
    index = (index + points().length) % points().length;
    cursor.setLatLng(points()[index]);
    mark.ariaLabel = `${name}: point ${index + 1} of ${points().length}. ${HINT}`;
  };
  const moveTo = (place) => {
    // In place, since Leaflet.draw holds on to the same points.
    Object.assign(points()[index], place);
    layer.editing.disable();
    if (layer.getRadius) layer.setLatLng(place);
    else layer.redraw()._bounds = L.latLngBounds(points());
    layer.editing.enable();
    clearTimeout(timer);
    timer = setTimeout(() => layer.fire("edit"), SETTLED_MS);
  };
  mark.addEventListener("keydown", (event) => {
    const place = nudged(map, points()[index], event);
    if (place) moveTo(place);
    else if (event.key === "Enter") index += event.shiftKey ? -1 : 1;
    else return;
    show();
    map.panInside(cursor.getLatLng(), { padding: [130, 80] });
  });
  layer.on("edit", show);
  layer.on("remove", () => {
    clearTimeout(timer);
    cursor.remove();
  });
  show();
}
