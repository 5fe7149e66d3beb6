// The pilot and the observers of the flight that the steps are for: on the map, and in a list.

import { element, on } from "../../core/dom.js";
import { nudged } from "../../geodata/keyboard-points.js";
import { announceChange, form } from "../editor/form.js";
import { flightKey, onAnswer, soraOfFlight } from "./state.js";

const MOST_OBSERVERS = 50;
const SAMPLES = 200;
const SIGHT = { color: "#1b62b0", weight: 1.5, dashArray: "2 5", fillOpacity: 0.06, interactive: false, className: "sight" };

/** @typedef {{ place: L.LatLng, isPilot: boolean }} Member */

const byId = (id) => document.getElementById(id);
const record = () => form.elements[`areas.${flightKey()}.sora.crew`];
/** @type {L.Map} */
let map;
/** @type {L.LayerGroup} */
let drawn;
/** @type {(Member & { marker?: L.Marker, circle?: L.Circle })[]} */
let members = [];
let sightM = 0;

/**
 * @param {L.Map} onMap
 * @param {import("../planning/shapes.js").Shapes} shapes
 */
export function setUpCrew(onMap, shapes) {
  map = onMap;
  drawn = L.layerGroup().addTo(map);
  on(form, "click", "#add-pilot, #add-observer", ({ id }) => {
    const isPilot = id === "add-pilot";
    const member = { isPilot, place: suggestedPlace(shapes.ticked.find(({ key }) => key === flightKey())) };
    members = isPilot ? [member, ...members] : [...members, member];
    store();
    draw();
    members[isPilot ? 0 : members.length - 1].marker.getElement().focus();
  });
  form.addEventListener("redrawn", load);
  onAnswer(() => {
    sightM = soraOfFlight()?.sight_m ?? sightM;
    for (const { circle } of members) circle.setRadius(sightM);
  });
  load();
}

function load() {
  const { pilot = null, observers = [] } = JSON.parse(record()?.value || "{}");
  members = [pilot, ...observers].flatMap((at, index) => (at ? [{ isPilot: !index, place: L.latLng(at.latitude, at.longitude) }] : []));
  draw();
}

function store() {
  const positionOf = ({ place }) => ({ latitude: Number(place.lat.toFixed(6)), longitude: Number(place.wrap().lng.toFixed(6)) });
  const [pilot = null] = members.filter(({ isPilot }) => isPilot).map(positionOf);
  const observers = members.filter(({ isPilot }) => !isPilot).map(positionOf);
  record().value = members.length ? JSON.stringify({ pilot, observers }) : "";
  announceChange();
}

/** The first stands in the middle of the flight, and each next where it is seen least. */
function suggestedPlace({ geometry, radius = 0 }) {
  const points = radius ? [L.latLng(geometry.coordinates.toReversed())] : pointsAlong(geometry);
  if (!members.length) return geometry.type === "LineString" ? points[Math.floor(points.length / 2)] : L.latLngBounds(points).getCenter();
  const gapM = (point) => Math.min(...members.map(({ place }) => place.distanceTo(point)));
  if (radius) return map.containerPointToLatLng(map.latLngToContainerPoint(points[0]).add([30 * members.length, 0]));
  return points.reduce((farthest, point) => (gapM(point) > gapM(farthest) ? point : farthest));
}

function pointsAlong({ coordinates }) {
  const numbers = coordinates.flat(Infinity);
  const corners = numbers.flatMap((x, index) => (index % 2 ? [] : [L.latLng(numbers[index + 1], x)]));
  const lengthsM = corners.slice(1).map((corner, index) => corner.distanceTo(corners[index]));
  const stepM = lengthsM.reduce((sum, each) => sum + each, 0) / SAMPLES;
  return lengthsM.flatMap((lengthM, index) => {
    const [from, to, length] = [corners[index], corners[index + 1], Math.ceil(lengthM / stepM)];
    return Array.from({ length }, (_, step) => L.latLng(from.lat + ((to.lat - from.lat) * step) / length, from.lng + ((to.lng - from.lng) * step) / length));
  });
}

function draw() {
  drawn.clearLayers();
  if (!record()) return;
  const hasPilot = members.some(({ isPilot }) => isPilot);
  byId("crew").replaceChildren(...members.map((member, index) => show(member, index + (hasPilot ? 0 : 1))));
  byId("add-pilot").hidden = hasPilot;
  byId("add-observer").hidden = members.length - Number(hasPilot) >= MOST_OBSERVERS;
  byId("crew-hint").hidden = !members.length;
}

/** Put one on the map, and return their row of the list. */
function show(member, number) {
  const name = number ? `Observer ${number}` : "Pilot";
  const [className, letter] = number ? ["crew-mark", String(number)] : ["crew-mark pilot", "P"];
  const icon = L.divIcon({ className, html: letter, iconSize: [26, 26] });
  const written = () => `${member.place.lat.toFixed(5)}, ${member.place.wrap().lng.toFixed(5)}`;
  const input = element("input", { className: "form-control", value: written(), spellcheck: false, ariaLabel: `${name}: latitude and longitude` });
  const circle = L.circle(member.place, { ...SIGHT, radius: sightM }).addTo(drawn);
  const marker = L.marker(member.place, { icon, draggable: true, title: name, zIndexOffset: 1000 }).addTo(drawn);
  Object.assign(member, { marker, circle });
  const moveTo = (place) => {
    member.place = place;
    marker.setLatLng(place);
    circle.setLatLng(place);
    input.value = written();
    store();
  };
  marker.on({ drag: () => circle.setLatLng(marker.getLatLng()), dragend: () => moveTo(marker.getLatLng()) });
  marker.getElement().ariaLabel = `${name}, on the map`;
  marker.getElement().addEventListener("keydown", (event) => {
    const place = nudged(map, member.place, event);
    if (place) moveTo(place);
  });
  input.addEventListener("change", () => {
    const place = placeIn(input.value);
    byId("crew-trouble").textContent = place ? "" : `${name} was not moved. Type latitude and longitude in degrees, such as ${written()}.`;
    moveTo(place ?? member.place);
  });
  const remove = element("button", { type: "button", className: "remove", ariaLabel: `Remove ${name}` }, "−");
  remove.addEventListener("click", () => {
    members = members.filter((each) => each !== member);
    store();
    draw();
    byId(member.isPilot ? "add-pilot" : "add-observer").focus();
  });
  return element("li", {}, element("span", { className, ariaHidden: "true" }, letter), input, remove);
}

function placeIn(text) {
  const [, latitude, longitude] = (/^\s*(-?\d+(?:\.\d+)?)°?(?:\s*[,;]\s*|\s+)(-?\d+(?:\.\d+)?)°?\s*$/.exec(text.replaceAll("−", "-")) ?? []).map(Number);
  return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180 ? L.latLng(latitude, longitude) : null;
}
