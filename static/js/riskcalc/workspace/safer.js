// Find a safer route, show it beside the user's own, and take or export it.

import { element, linkButton, on, saveText } from "../../core/dom.js";
import { followJob } from "../../core/jobs.js";
import { get, post } from "../../core/request.js";
import { layerOf } from "../../geodata/drawing.js";
import { form, onChange } from "../editor/form.js";
import { aboutFlight, flightKey, hasResult, onAnswer } from "./state.js";
import { setUpZones, zonesAndPoints } from "./zones.js";

const SAFER = { color: "#17803f", weight: 4, dashArray: "9 6", interactive: false, className: "safer-route" };
// A line this many times as long as its extent covers ground, as a survey does, and has no use for a way between its ends.
const MOST_WINDING = 4;
const byId = (id) => /** @type {HTMLButtonElement} */ (document.getElementById(id));
const [panel, findButton, answerBox, actions] = ["safer", "find-safer", "safer-answer", "safer-actions"].map(byId);

/** @type {L.Map} */
let map;
let found = null;
let turn = 0;

/**
 * @param {L.Map} ownMap
 * @param {import("../planning/shapes.js").Shapes} shapes
 */
export function setUpSafer(ownMap, shapes) {
  map = ownMap;
  const ownLine = () => shapes.ticked.find(({ key, geometry }) => key === flightKey() && geometry.type === "LineString")?.geometry.coordinates;
  setUpZones(map, ownLine);
  onAnswer(() => {
    panel.hidden = !(hasResult() && ownLine() && goesSomewhere(ownLine()));
  });
  onChange(forget);
  findButton.addEventListener("click", () => find(ownLine()));
  byId("take-safer").addEventListener("click", () => {
    const { line } = found;
    forget();
    shapes.reshape(flightKey(), { type: "LineString", coordinates: line });
  });
  on(panel, "click", "[data-export]", (button) => download(button.dataset.export));
}

function goesSomewhere(line) {
  const corners = line.map(([longitude, latitude]) => L.latLng(latitude, longitude));
  const lengthM = corners.slice(1).reduce((sum, corner, index) => sum + corner.distanceTo(corners[index]), 0);
  const bounds = L.latLngBounds(corners);
  return lengthM <= MOST_WINDING * bounds.getSouthWest().distanceTo(bounds.getNorthEast());
}

/** A route is for the inputs that it was found with. */
function forget() {
  turn += 1;
  found?.layer.remove();
  found = null;
  answerBox.replaceChildren();
  actions.hidden = true;
  findButton.hidden = findButton.disabled = false;
}

async function find(line) {
  forget();
  const asked = turn;
  findButton.disabled = true;
  say("Searching…");
  let answer = await post(panel.dataset.url, { ...aboutFlight(), ...zonesAndPoints(line) });
  if (answer.status_url) answer = await follow(answer, () => asked === turn);
  if (asked !== turn) return;
  findButton.disabled = false;
  if (answer.error) return say(answer.error);
  answerBox.replaceChildren(element("p", { className: "finding" }, answer.summary), ...answer.notes.map((note) => element("p", { className: "meta" }, note)));
  if (!answer.safer) return;
  found = { ...answer.safer, layer: layerOf({ type: "LineString", coordinates: answer.safer.line }, SAFER).addTo(map) };
  if (!map.getBounds().contains(found.layer.getBounds())) map.fitBounds(found.layer.getBounds().extend(layerOf({ type: "LineString", coordinates: line }, {}).getBounds()).pad(0.1));
  actions.hidden = false;
  findButton.hidden = true;
  actions.querySelector("button").focus({ preventScroll: true });
  for (const each of [actions, answerBox]) each.scrollIntoView({ block: "nearest" });
}

/** @param {Record<string, any>} job */
async function follow({ status_url: statusUrl, discard_url: discardUrl, result_url: resultUrl }, isWanted) {
  const bar = element("progress", { max: 100, value: 0, ariaLabel: "Searching" });
  say("Searching… ", bar, " ", linkButton("Cancel", forget));
  const last = await followJob(statusUrl, ({ percent = 0 }) => {
    bar.value = percent;
    return isWanted();
  });
  const failure = { status: last.status, error: last.message || last.error || "The search was cancelled." };
  const answer = isWanted() && last.state === "done" ? await get(resultUrl) : failure;
  post(discardUrl, {}); // which stops it if it still runs, and frees its room in the quota
  return answer;
}

async function download(url) {
  const { layer, ...route } = found;
  const { text, type, error } = await post(url, { ...route, name: form.elements.name.value });
  if (error) answerBox.append(element("p", { className: "remark error" }, error));
  else saveText(text, type, `safer-route.${url.split(".").pop()}`);
}

function say(...content) {
  answerBox.replaceChildren(element("p", {}, ...content));
}
