// How shapes look while they are drawn and edited.

export const STYLE = { color: "#1b62b0", weight: 2.5, opacity: 1, fillOpacity: 0.08 };
const TOOLS = { box: L.Draw.Rectangle, polygon: L.Draw.Polygon, circle: L.Draw.Circle, route: L.Draw.Polyline };

// Leaflet.draw uses its large touch handles on every device. They would hide a small region.
const handle = (role = "") => L.divIcon({ iconSize: [11, 11], className: `leaflet-div-icon leaflet-editing-icon ${role}` });
Object.assign(L.Edit.SimpleShape.prototype.options, {
  touchMoveIcon: handle("leaflet-edit-move"),
  touchResizeIcon: handle("leaflet-edit-resize"),
});
for (const tool of [L.Edit.PolyVerticesEdit, L.Draw.Polyline]) tool.prototype.options.touchIcon = handle();

// A handle is for the pointer, so it is no stop for the Tab key: see keyboard-points.js.
L.Marker.addInitHook(/** @this {L.Marker} */ function () {
  if (/leaflet-(editing-icon|mouse-marker)/.test(this.options.icon.options.className)) this.options.keyboard = false;
});

// More handles than this would hide the shape. A stored circle or corridor has more.
const MOST_HANDLES = { LineString: 150, Polygon: 60 };

const stops = new WeakMap(); // for each map, what ends its drawing

/**
 * @param {L.Map} map
 * @param {string} kind One of the keys of TOOLS.
 * @param {(layer: any) => void} [onDrawn]
 * @param {L.PathOptions} [style]
 */
export function startDrawing(map, kind, onDrawn = () => {}, style = STYLE) {
  stops.get(map)?.();
  const shapeOptions = { ...style, fill: kind !== "route" };
  const tool = new TOOLS[kind](map, { shapeOptions, showArea: false, allowIntersection: kind === "route" });
  const finish = (/** @type {L.LeafletEvent} */ { layer }) => onDrawn(layer);
  map.once(L.Draw.Event.CREATED, finish);
  stops.set(map, () => {
    map.off(L.Draw.Event.CREATED, finish);
    tool.disable();
  });
  tool.enable();
  map.getContainer().scrollIntoView({ block: "nearest" });
}

/** @param {{ type: string, coordinates: any[] }} geometry A point stands for a circle. */
export function hasFewCorners({ type, coordinates }) {
  if (type === "Polygon") return coordinates.length === 1 && coordinates[0].length <= MOST_HANDLES.Polygon;
  return type === "Point" || coordinates.length <= MOST_HANDLES[type];
}

/**
 * @param {L.Map} map
 * @param {() => void} handler
 */
export function onEdit(map, handler) {
  for (const event of ["EDITMOVE", "EDITRESIZE", "EDITVERTEX"]) map.on(L.Draw.Event[event], handler);
}

/**
 * GeoJSON as a layer, kept in one piece across the date line.
 * @param {{ type: string, coordinates: any[] }} geometry
 * @param {L.PolylineOptions} style
 */
export function layerOf(geometry, style) {
  const [first] = geometry.coordinates.flat(3);
  const coordsToLatLng = ([x, y]) => L.latLng(y, geometry.type === "LineString" ? x : x + 360 * Math.round((first - x) / 360));
  // Leaflet takes a bare geometry too, though its types ask for a feature.
  return /** @type {L.Polyline} */ (L.GeoJSON.geometryToLayer(/** @type {any} */ (geometry), { ...style, coordsToLatLng }));
}

export const geometryOf = (outline) => ({ type: "MultiPolygon", coordinates: outline.polygons });
