// The zones that a safer route avoids and the points that it passes. They are saved with their flight.

import { element } from "../../core/dom.js";
import { announceChange, form } from "../editor/form.js";
import { onChosenFiles, readShapes } from "../planning/files.js";
import { Shapes } from "../planning/shapes.js";
import { nearestOn } from "./lines.js";
import { flightKey } from "./state.js";

const ZONE = { color: "#b3261e", weight: 2, opacity: 1, fillOpacity: 0.15 };
const MOST_POINTS = 50;
const MOST_CHARACTERS = 250_000; // within the server's limit for a record
const TOO_LARGE = "These zones have too many corners to be saved with the assessment. The search still avoids them.";
const byId = (id) => /** @type {HTMLButtonElement} */ (document.getElementById(id));
const record = () => form.elements[`areas.${flightKey()}.flight.routing`];

/** @type {L.Map} */
let map;
/** @type {Shapes} */
let zones;
/** @type {Map<L.Marker, HTMLElement>} Each with its row of the list. */
const points = new Map();
let shownFlight = null;

/**
 * @param {L.Map} onMap
 * @param {() => number[][]} ownLine
 */
export function setUpZones(onMap, ownLine) {
  map = onMap;
  zones = new Shapes(map, byId("zones"), store, { style: ZONE });
  byId("draw-zone").addEventListener("click", () => zones.draw("polygon", `Zone ${zones.all.length + 1}`));
  onChosenFiles("#open-zones", /** @type {any} */ (byId("zone-file")), openZones);
  byId("add-via").addEventListener("click", () => {
    addPoint(middleOf(ownLine()));
    store();
  });
  form.addEventListener("redrawn", load);
  load();
}

/**
 * As a search takes them, with the points in the order in which the line comes to them.
 * @param {number[][]} line
 */
export function zonesAndPoints(line) {
  const alongM = (place) => nearestOn(map, line, place).alongM;
  const via = places().sort((one, other) => alongM(one) - alongM(other));
  return {
    via: via.map((place) => [place.wrap().lng, place.lat]),
    avoid: zones.ticked.map(({ name, geometry }) => ({ type: "Feature", properties: { name }, geometry })),
  };
}

const places = () => [...points.keys()].map((marker) => marker.getLatLng());

function load() {
  if (shownFlight === flightKey()) return;
  shownFlight = flightKey();
  const { avoid = [], via = [] } = JSON.parse(record()?.value || "{}");
  zones.all = avoid.map(({ name, polygons }) => ({
    name,
    geometry: polygons.length > 1 ? { type: "MultiPolygon", coordinates: polygons } : { type: "Polygon", coordinates: polygons[0] },
  }));
  for (const marker of points.keys()) removePoint(marker);
  for (const { latitude, longitude } of via) addPoint(L.latLng(latitude, longitude));
  byId("zones-trouble").textContent = "";
  if (avoid.length || via.length) byId("zones").closest("details").open = true;
}

function store() {
  const via = places().map((place) => ({ latitude: Number(place.lat.toFixed(6)), longitude: Number(place.wrap().lng.toFixed(6)) }));
  const avoid = zones.ticked.map(({ name, geometry: { type, coordinates } }) => ({ name, polygons: type === "Polygon" ? [coordinates] : coordinates }));
  const fits = JSON.stringify(avoid).length <= MOST_CHARACTERS;
  const saved = { avoid: fits ? avoid : [], via };
  record().value = saved.avoid.length || via.length ? JSON.stringify(saved) : "";
  byId("zones-trouble").textContent = fits ? "" : TOO_LARGE;
  announceChange();
}

async function openZones(files) {
  const { shapes, error } = await readShapes(form.dataset.readUrl, files);
  const areas = shapes.filter(({ geometry }) => geometry.type !== "LineString");
  zones.all = [...zones.all, ...areas.map(({ name, geometry, summary }) => ({ name, geometry, summary }))];
  store();
  if (error || !areas.length) byId("zones-trouble").textContent = error || "There is no area in that file.";
}

function middleOf(line) {
  const [[x1, y1], [x2, y2]] = [line[Math.floor((line.length - 1) / 2)], line[Math.floor(line.length / 2)]];
  return L.latLng((y1 + y2) / 2, (x1 + x2) / 2);
}

/** @param {L.LatLng} place */
function addPoint(place) {
  const icon = L.divIcon({ className: "via-point", iconSize: [18, 18] });
  const marker = L.marker(place, { icon, draggable: true, zIndexOffset: 1000, title: "Point to pass" }).addTo(map).on("dragend", store);
  const remove = element("button", { type: "button", className: "remove", ariaLabel: "Remove the point to pass" }, "−");
  remove.addEventListener("click", () => {
    removePoint(marker);
    store();
  });
  points.set(marker, element("li", {}, element("span", { className: "tick" }, "A point to pass"), remove, element("p", { className: "meta" }, "Drag it on the map.")));
  byId("zones").append(points.get(marker));
  byId("add-via").disabled = points.size >= MOST_POINTS;
}

/** @param {L.Marker} marker */
function removePoint(marker) {
  points.get(marker.remove()).remove();
  points.delete(marker);
  byId("add-via").disabled = false;
}
