// The ground map of an area whose people and traffic are typed in, and filling its plan into the form.

import { embeddedJson, on } from "../../core/dom.js";
import { carryToWorkspace, onChosenFiles, onDroppedFiles } from "../planning/files.js";
import { dialog, openGroundMap, planForm, readFiles, resetPlanForm } from "../planning/ground-map.js";
import { geometryOf } from "../../geodata/drawing.js";
import { writeConverted } from "../../core/numbers.js";
import { setValue, showHint } from "../editor/fields.js";
import { announceChange, fillRow, form, inputIn, keyOf, listNamed, nameOf, recordIn, rowOf, rowsIn } from "../editor/form.js";
import { namesIn } from "./references.js";
import { addRow, roomIn } from "./rows.js";
import { addBlankModel, replaceModels } from "./traffic.js";

const PRESETS = embeddedJson("preset-values").uas;
const MOST_OPEN_CARDS = 2;
// The map's inputs that start from what an area already has.
const STARTS_FROM = {
  min_altitude: "min_altitude",
  max_altitude: "max_altitude",
  pedestrian_fatality_rate: "pedestrians.fatality_rate",
  building_size: "structures.size",
  building_height: "structures.height",
  ring_width: "lost_link.ring_width",
  lost_link_rate: "lost_link.rate",
  reliability: "lost_link.reliability",
};
/** @type {HTMLSelectElement} */
const typeChoice = document.getElementById("plan-uas");
/** @type {HTMLSelectElement} */
const presetChoice = document.getElementById("plan-preset");
const chosenType = () => rowsIn(listNamed("uas")).find((row) => keyOf(row) === typeChoice.value);
const areas = () => rowsIn(listNamed("areas"));
const listIn = (area, name) => listNamed(`${area.dataset.row}.${name}`);
const hasGivenName = (area) => !/^(Area \d+|Unnamed)$/.test(nameOf(area));
const isUntouched = (area) => ["size", "outline", "pedestrians.density"].every((field) => !inputIn(area, field).value);

export function setUpGround() {
  on(form, "click", "[data-show-ground]", (button) => showMap(rowOf(button)));
  onChosenFiles("[data-choose-file]", /** @type {HTMLInputElement} */ (document.getElementById("shape-file")), readFiles);
  onDroppedFiles((files) => (dialog.open ? readFiles(files) : carryToWorkspace(document.querySelector(".drop-zone"), files)));
  typeChoice.addEventListener("input", offerPresets);
  presetChoice.addEventListener("input", usePreset);
  on(form, "click", "[data-kind=impact] > [data-add]", (button) => fillImpact(rowOf(button)));
}

/** A corridor needs a glide angle. If the chosen type has none yet, offer the presets that do. */
function offerPresets() {
  const presets = /** @type {HTMLSelectElement} */ (chosenType().querySelector("[data-preset]").cloneNode(true));
  const hasGlide = (choice) => !choice.matches("optgroup") || PRESETS[choice.firstChild.value].glide_angle;
  presetChoice.replaceChildren(...[...presets.children].filter(hasGlide));
  presetChoice.value = "";
  presetChoice.closest(".field").hidden = Boolean(inputIn(chosenType(), "glide_angle").value);
}

function usePreset() {
  const presets = chosenType().querySelector("[data-preset]");
  presets.value = presetChoice.value;
  presets.dispatchEvent(new Event("change", { bubbles: true }));
  typeChoice.selectedOptions[0].text = nameOf(chosenType());
}

function showMap(area) {
  const outline = recordIn(area, "outline");
  const shape = outline ? { geometry: geometryOf(outline), file: outline.file, cautions: outline.cautions, notes: outline.notes, leg: outline.leg } : drawnForTraffic(area);
  startFrom(area);
  return openGroundMap({
    effect: `This replaces the size, heights and first fleet entry of “${nameOf(area)}”, and what the chosen data covers: its ground figures and its own transient models.`,
    outlines: shape ? [{ ...shape, name: nameOf(area) }] : [],
    replacesOutline: Boolean(shape),
    others: otherAreas(area),
    sources: { population: recordIn(area, "population_record")?.measured.dataset_id, traffic: isUntouched(area) ? undefined : null },
    about: () => ({
      glide_angle: ["", ".unit"].map((end) => inputIn(chosenType(), `glide_angle${end}`).value),
      taken: areas().filter((other) => other !== area).map(nameOf),
    }),
    onApply: (planned) => apply(area, planned),
  });
}

function drawnForTraffic(area) {
  const region = recordIn(area, "traffic_record")?.query.region;
  if (!region || region.type) return region && { geometry: region };
  const { south, west, north, east } = region;
  const corners = [[west, south], [east, south], [east, north], [west, north], [west, south]];
  return { geometry: { type: "Polygon", coordinates: [corners] } };
}

/** The areas with an outline, except `but`, coloured by their risk if there is a result. */
function otherAreas(but) {
  const colourOf = (index) => document.querySelector(`.area-map [data-area="${index + 1}"]`)?.getAttribute("fill");
  const all = areas().map((area, index) => ({ area, name: nameOf(area), outline: recordIn(area, "outline"), colour: colourOf(index) }));
  return all.filter(({ area, outline }) => outline && area !== but);
}

function startFrom(area) {
  const entry = rowsIn(listIn(area, "fleet"))[0];
  const type = inputIn(entry, "uas").value;
  resetPlanForm();
  typeChoice.replaceChildren(...[...namesIn("uas")].map(([key, name]) => new Option(name, key, false, key === type)));
  offerPresets();
  const copy = (to, from) => {
    if (!from?.value) return;
    setValue(planForm.elements[`plan.${to}`], from.value);
    const unit = planForm.elements[`plan.${to}.unit`];
    if (unit) setValue(unit, from.nextElementSibling.value);
  };
  for (const [to, field] of Object.entries(STARTS_FROM)) copy(to, inputIn(area, field));
  for (const field of ["count", "flight_hours"]) copy(field, inputIn(entry, field));
  const record = recordIn(area, "population_record");
  for (const field of record ? ["share_outdoors", "household_size", "share_killed"] : []) {
    setValue(planForm.elements[`plan.${field}`], writeConverted(record[field]));
  }
}

/** Returns the reason if it cannot be done. */
function apply(first, planned) {
  const refusal = reasonAgainst(first, planned);
  if (refusal) return refusal;
  const rows = planned.map((_, index) => (index ? addRow(listNamed("areas")) : first));
  rows[0].after(...rows.slice(1));
  tieToAll(first, rows, Boolean(planned[0].models));
  planned.forEach((area, index) => {
    const row = rows[index];
    if (row !== first || planned.length > 1 || !hasGivenName(row)) setValue(inputIn(row, "name"), area.name);
    fillArea(row, area);
    row.querySelector("details").open = planned.length <= MOST_OPEN_CARDS;
  });
  planned.forEach(({ models }, index) => models && replaceModels(rows[index], models, { folded: true }));
  const unknown = rows.filter((_, index) => planned[index].models?.length === 0);
  if (unknown.length) addBlankModel(unknown);
  showHint(inputIn(rows[0], "size"), "From the ground map.");
  announceChange();
  // After the dialog has closed, and put the focus back.
  requestAnimationFrame(() => rows[0].scrollIntoView({ block: "center" }));
  return null;
}

function reasonAgainst(first, planned) {
  if (roomIn(listNamed("areas")) < planned.length - 1) return "There is no room for so many areas.";
  const models = planned.reduce((sum, area) => sum + (area.models ? area.models.length || 1 : 0), 0);
  if (roomIn(listNamed("transient_aircraft")) < models) return "There is no room for so many transient models.";
  if (planned.length === 1) return null;
  // The plan gives every leg a lost-link ring, so that model does not count as an extra.
  const extras = first.querySelectorAll(".model").length - rowsIn(listIn(first, "lost_link")).length;
  if (!extras && rowsIn(listIn(first, "fleet")).length === 1) return null;
  return `“${nameOf(first)}” has more types or models, which cannot be shared out between several areas. Keep it as one, or close this and drop the file on the page to plan it as a flight.`;
}

/** When an area is split into legs, tie its transient models to each, except those being measured again. */
function tieToAll(first, rows, isMeasured) {
  for (const model of rowsIn(listNamed("transient_aircraft"))) {
    const input = inputIn(model, "areas");
    const isTied = input.value.split(" ").includes(keyOf(first));
    if (isTied && !(isMeasured && recordIn(model, "origin"))) input.value = [input.value, ...rows.slice(1).map(keyOf)].join(" ");
  }
}

function fillArea(row, { values, fleet }) {
  const ring = listIn(row, "lost_link");
  if ("lost_link.ring_width" in values && !rowsIn(ring).length) addRow(ring);
  fillRow(row, values);
  const [entry] = rowsIn(listIn(row, "fleet"));
  const type = /** @type {HTMLSelectElement} */ (inputIn(entry, "uas"));
  if (![...type.options].some(({ value }) => value === typeChoice.value)) type.append(new Option("", typeChoice.value));
  fillRow(entry, { ...fleet, uas: typeChoice.value });
  if ("population_record" in values) fillImpact(row);
}

/** Fill in the impact model's density with the whole population density that was measured. */
function fillImpact(area) {
  const [input, record] = [inputIn(area, "impact.population_density"), recordIn(area, "population_record")];
  if (!input || !record) return;
  fillRow(area, { "impact.population_density": writeConverted(record.density_per_km2), "impact.population_density.unit": "/km2" });
  showHint(input, "From the population data.");
  announceChange();
}
