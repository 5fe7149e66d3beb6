// The ground map: areas and routes, the people and traffic there, and the plan made of them.

import { setValue, showHint } from "../editor/fields.js";
import { showRemarksIn } from "../editor/remarks.js";
import { element, on, saveText } from "../../core/dom.js";
import { creditOn, makeMap } from "../../geodata/map.js";
import { geometryOf, layerOf } from "../../geodata/drawing.js";
import { parseNumber } from "../../core/numbers.js";
import { post } from "../../core/request.js";
import { PictureLayer, colourOf, peopleIn } from "../../geodata/picture-layer.js";
import { offerSearch } from "../../geodata/search.js";
import { readShapes, together } from "./files.js";
import { closePasting, offerPasting } from "./pasting.js";
import { Shapes } from "./shapes.js";
import { chosenIds, chosenPopulation, fetchPopulation, forgetChoices, loadSources, suggestSources } from "./sources.js";

const PAUSE_MS = 300;
const byId = (id) => document.getElementById(id);
/** @type {HTMLDialogElement} */
export const dialog = document.getElementById("ground-dialog");
/** @type {HTMLFormElement} */
export const planForm = document.getElementById("plan");
const [panel, answerBox, actions, refusal, confirmation] = ["plan-result", "plan-answer", "plan-actions", "plan-refusal", "plan-confirm"].map(byId);
const [tick, tickText] = /** @type {[HTMLInputElement, HTMLElement]} */ ([...confirmation.children]);
/** @type {HTMLButtonElement} */
const applyButton = document.getElementById("plan-apply");
/** @type {HTMLButtonElement} */
const fetchButton = document.getElementById("fetch-population");

/** @type {ReturnType<typeof build>} */
let parts;
let caller;
let turn = 0;
let timer;
let shownPopulation;

/**
 * `outlines` are shapes to start from, and `others` the rest of the assessment, to show. `about`
 * gives what the server needs from the calculator. `onApply` takes the planned areas, and returns the
 * reason if it could not use them.
 * @param {object} start
 * @param {string} start.effect
 * @param {object[]} start.outlines
 * @param {boolean} start.replacesOutline
 * @param {{ outline: object, name: string, colour?: string }[]} start.others
 * @param {Parameters<typeof loadSources>[0]} start.sources
 * @param {() => object} start.about
 * @param {(areas: any[]) => string | null} start.onApply
 */
export async function openGroundMap({ effect, outlines, others, sources, ...rest }) {
  caller = rest;
  byId("plan-effect").textContent = effect;
  dialog.showModal();
  parts ??= build();
  parts.map.invalidateSize();
  parts.shapes.all = [];
  parts.others.clearLayers();
  for (const { outline, name, colour } of others) {
    const style = { color: "#546175", weight: 1, fillColor: colour ?? "#c4ccd8", fillOpacity: 0.6 };
    layerOf(geometryOf(outline), style).bindTooltip(element("span", {}, name)).addTo(parts.others);
  }
  if (others.length) parts.map.fitBounds(parts.others.getBounds().pad(0.15), { animate: false });
  parts.shapes.load(outlines);
  byId("file-trouble").hidden = true;
  closePasting();
  forgetChoices();
  showNothing("Loading…", "");
  await loadSources(sources);
  refresh();
}

export function resetPlanForm() {
  planForm.reset();
  for (const hint of planForm.querySelectorAll(".hint")) hint.remove();
  for (const select of planForm.querySelectorAll("[data-unit]")) setValue(select, select.value);
}

/** @param {File[]} files */
export async function readFiles(files) {
  addShapes(await readShapes(dialog.dataset.readUrl, files));
}

/** @param {ReturnType<typeof together>} read */
function addShapes({ shapes, error }) {
  Object.assign(byId("file-trouble"), { textContent: error, hidden: !error });
  if (shapes.length && caller.replacesOutline) parts.shapes.all = [];
  parts.shapes.load(shapes);
  fitBandTo(shapes);
  refresh();
}

/** A typed height is only ever raised. */
function fitBandTo(shapes) {
  const top = planForm.elements["plan.max_altitude"];
  const heightM = Math.max(0, ...shapes.map((shape) => shape.highest_known_m));
  const needed = heightM / top.nextElementSibling.selectedOptions[0].dataset.si;
  const isMoved = needed > (parseNumber(top.value) ?? 0);
  if (isMoved) setValue(top, String(Math.ceil(needed)));
  if (shapes.some((shape) => shape.waypoints.length && !shape.height_m)) showHint(top, "The mission may climb higher than this. Check it.");
  else if (isMoved) showHint(top, "The mission’s highest waypoint. Add a margin.");
}

function build() {
  const map = makeMap("groundmap");
  const shapes = new Shapes(map, byId("shapes"), refresh);
  on(dialog, "click", "[data-shape]", (button) => shapes.draw(button.dataset.shape));
  offerPasting(dialog.dataset.readUrl, (answer) => addShapes(together([answer])));
  offerSearch(/** @type {HTMLInputElement} */ (byId("ground-place")), map);
  on(dialog, "click", "[data-export]", (button) => download(button.dataset.export));
  planForm.addEventListener("submit", (event) => event.preventDefault());
  planForm.addEventListener("input", refresh);
  applyButton.addEventListener("click", apply);
  fetchButton.addEventListener("click", async () => {
    fetchButton.disabled = true;
    if (await fetchPopulation(request())) shownPopulation = null; // redraw the layer with the new data
    fetchButton.disabled = false;
    refresh();
  });
  // Data may have been uploaded in another tab.
  window.addEventListener("focus", () => dialog.open && loadSources({}));
  const [others, planned] = [L.featureGroup().addTo(map), L.featureGroup().addTo(map)];
  return { map, shapes, others, planned, credit: creditOn(map), population: new PictureLayer(map, byId("ground-legend")) };
}

function request() {
  return { shapes: parts.shapes.ticked, values: Object.fromEntries(new FormData(planForm)), ...chosenIds(), ...caller.about() };
}

/** Mark the figures as stale, and ask for new ones after a pause. */
function refresh() {
  const { shapes } = parts;
  byId("file-notes").textContent = shapes.notes;
  if (shapes.bounds) suggestSources(shapes.bounds);
  const ids = chosenIds();
  if (shownPopulation !== (ids.population ?? "")) showPopulation(chosenPopulation());
  shownPopulation = ids.population ?? "";
  byId("route-fields").hidden = !shapes.ticked.some(({ geometry }) => geometry.type === "LineString");
  byId("people-fields").hidden = !ids.population;
  byId("traffic-fields").hidden = !ids.traffic;
  refusal.textContent = "";
  panel.ariaBusy = "true";
  clearTimeout(timer);
  timer = setTimeout(ask, PAUSE_MS, ++turn);
}

function showPopulation(dataSet) {
  parts.credit(dataSet);
  byId("ground-simulated").hidden = !dataSet?.simulated;
  parts.population.show(dataSet ? peopleIn(dialog.dataset.layerUrl, dataSet.id) : null);
}

async function ask(asked) {
  if (!parts.shapes.bounds) return showNothing("Open a file, or draw on the map.", "Draw an area wide enough to take in wherever the aircraft could glide to.");
  const answer = await post(dialog.dataset.planUrl, request());
  if (asked !== turn) return;
  if (answer.areas) return show(answer);
  showNothing("No result yet.", answer.error ?? "Correct the input that is marked.");
  showFaults(answer);
}

/** @param {Record<string, any>} answer */
function show({ html, areas, suggested_width_m: widthM, to_confirm: toConfirm = "" }) {
  showNothing("", "");
  answerBox.innerHTML = html;
  actions.hidden = false;
  const width = planForm.elements["plan.corridor_width"];
  width.placeholder = widthM ? Number((widthM / width.nextElementSibling.selectedOptions[0].dataset.si).toPrecision(3)) : "";
  tick.checked &&= tickText.textContent === toConfirm;
  tickText.textContent = toConfirm;
  confirmation.hidden = !toConfirm;
  for (const { name, values, people_per_km2: density } of areas) {
    const style = { color: "#17263c", weight: 1.2, fillColor: colourOf(density), fillOpacity: chosenIds().population ? 0.75 : 0.3, className: "planned" };
    layerOf(geometryOf(JSON.parse(values.outline)), style).bindTooltip(element("span", {}, name), { sticky: true }).addTo(parts.planned).bringToBack();
  }
}

function showNothing(headline, advice) {
  showRemarksIn(planForm, []);
  parts.planned.clearLayers();
  answerBox.replaceChildren(element("p", { className: "headline" }, headline), element("p", { className: "mb-0" }, advice));
  actions.hidden = true;
  panel.ariaBusy = "false";
}

/**
 * Returns the first input at fault, if the server named one that is here.
 * @param {Record<string, any>} answer
 */
function showFaults({ remarks, field, error }) {
  const faults = (remarks ?? [{ input: `plan.${field}`, level: "error", text: error }]).filter(({ input }) => planForm.elements[input]);
  showRemarksIn(planForm, faults);
  const inputs = faults.map(({ input }) => planForm.elements[input]);
  for (const input of inputs) {
    input.closest("details")?.setAttribute("open", "");
    input.closest("[hidden]")?.removeAttribute("hidden");
  }
  return inputs[0];
}

// The plan is made again, so that what is applied is what the inputs say at this moment.
async function apply() {
  const asked = turn;
  applyButton.disabled = true;
  const answer = await post(dialog.dataset.planUrl, { ...request(), is_final: true, confirmed: tick.checked ? tickText.textContent : "" });
  applyButton.disabled = false;
  if (asked !== turn || !dialog.open) return;
  const faulty = answer.areas ? null : showFaults(answer);
  faulty?.focus();
  refusal.textContent = faulty ? "Correct the input that is marked." : answer.error ?? caller.onApply(answer.areas) ?? "";
  if (!refusal.textContent) dialog.close();
}

async function download(url) {
  const { text, type, error } = await post(url, request());
  refusal.textContent = error ?? "";
  if (!error) saveText(text, type, `flight-areas.${url.split(".").pop()}`);
}
