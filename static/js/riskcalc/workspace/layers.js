// What the map shows under the flight: risk, people or traffic, the airspace, and SORA's volumes.

import { element } from "../../core/dom.js";
import { post } from "../../core/request.js";
import { layerOf } from "../../geodata/drawing.js";
import { boxOf, creditOn, swatch } from "../../geodata/map.js";
import { PictureLayer, peopleIn } from "../../geodata/picture-layer.js";
import { form, onChange } from "../editor/form.js";
import { aboutFlight, flightKey, hasResult, onAnswer, sourcesOfFlight } from "./state.js";

const PALETTES = {
  risk: ["#fff7d6", "#fee391", "#fdb250", "#f1702a", "#c7321c", "#7a0d25"],
  traffic: ["#f3eefa", "#d9cdee", "#b8a1df", "#9270c9", "#6b41a8", "#421f7a"],
};
const AIRSPACE = {
  controlled: { colour: "#1f5fa8", words: "Controlled" },
  restricted: { colour: "#b45f06", words: "Restricted" },
  prohibited: { colour: "#b3261e", words: "Prohibited" },
  other: { colour: "#6b5b95", words: "Other zones" },
};
const LEAST_ZOOM = 6; // further out, a layer says nothing of a flight
const STORED_KEY = "layers";

const root = document.getElementById("layers");
const urls = root.dataset;
const [airspaceTick, volumesTick] = ["layer-airspace", "layer-volumes"].map((id) => /** @type {HTMLInputElement} */ (document.getElementById(id)));
const chosenPicture = () => /** @type {HTMLFormElement} */ (document.getElementById("layer-choices")).elements.picture.value;

/** @param {L.Map} map */
export function setUpLayers(map) {
  rememberChoices();
  followPicture(map);
  creditData(map);
  followAirspace(map);
  followVolumes(map);
}

/** Saving loads the page again. */
function rememberChoices() {
  const inputs = [...root.querySelectorAll("input")];
  JSON.parse(sessionStorage.getItem(STORED_KEY))?.forEach((checked, index) => Object.assign(inputs[index] ?? {}, { checked }));
  root.addEventListener("input", () => sessionStorage.setItem(STORED_KEY, JSON.stringify(inputs.map(({ checked }) => checked))));
}

function followPicture(map) {
  const picture = new PictureLayer(map, document.getElementById("picture-legend"));
  let shownPeople;
  const show = () => {
    const layer = chosenPicture();
    const people = layer === "people" && map.getZoom() >= LEAST_ZOOM && peopleOfFlight();
    if (people && JSON.stringify(people) === shownPeople) return;
    shownPeople = JSON.stringify(people);
    if (people) return picture.show(peopleIn(urls.populationUrl, people.id, people.simulated), "Counting the people…");
    if (!PALETTES[layer]) return picture.show(null);
    if (!hasResult()) return picture.show(null, "This layer shows once there is a result.");
    const about = aboutFlight();
    picture.show({ colours: PALETTES[layer], load: (box) => post(urls.riskUrl, { ...about, box, layer }) }, "Working it out…");
  };
  root.querySelector(".segments").addEventListener("input", show);
  map.on("zoomend", () => chosenPicture() === "people" && show());
  onChange(() => chosenPicture() !== "people" && show());
  onAnswer(show);
}

/** With its version, so that the picture is painted again when the data set grows. */
function peopleOfFlight() {
  const data = dataOf("ground");
  return { id: sourcesOfFlight().population ?? null, simulated: data?.simulated, version: data?.dataset_version };
}

/** The data set that one of the flight's measurements was made in, if any. */
function dataOf(measurement) {
  return JSON.parse(form.elements[`areas.${flightKey()}.flight.${measurement}`]?.value || "{}").data;
}

function creditData(map) {
  const credit = creditOn(map);
  onAnswer(() => {
    const used = ["ground", "air"].map(dataOf).filter(Boolean);
    credit({ credit: used.map(({ dataset, licence }) => (licence ? `${dataset} (${licence})` : dataset)).join(", ") });
  });
}

function followAirspace(map) {
  const [shapes, legend] = [L.layerGroup().addTo(map), document.getElementById("airspace-legend")];
  let turn = 0;
  const show = async () => {
    const asked = ++turn;
    const isWanted = airspaceTick.checked && map.getZoom() >= LEAST_ZOOM;
    /** @type {Record<string, any>} */
    const answer = isWanted ? await post(urls.airspaceUrl, boxOf(map.getBounds())) : {};
    if (asked !== turn) return;
    shapes.clearLayers();
    const features = answer.features ?? [];
    for (const { geometry, properties: { name, label, group } } of features) {
      const style = { color: AIRSPACE[group].colour, weight: 1.5, dashArray: "7 4", fillOpacity: group === "controlled" ? 0.04 : 0.14, className: "airspace" };
      layerOf(geometry, style).bindTooltip(element("span", {}, `${name}: ${label}`), { sticky: true }).addTo(shapes).bringToBack();
    }
    const groups = [...new Set(features.map(({ properties }) => properties.group))];
    legend.replaceChildren(...groups.map((group) => swatch(AIRSPACE[group].colour, AIRSPACE[group].words)));
    if (isWanted) legend.append(element("span", { className: "meta" }, aboutAirspace(answer)));
  };
  airspaceTick.addEventListener("input", show);
  map.on("moveend", show);
  form.addEventListener("redrawn", show);
  show();
}

/** @param {Record<string, any>} answer */
function aboutAirspace({ error, is_cut_short: isCutShort, is_covered: isCovered, credits }) {
  if (error) return `The airspace cannot be shown. ${error}`;
  if (isCutShort) return "Zoom in to see all the airspace.";
  return [...credits, ...(isCovered ? [] : ["Where there is no data, the airspace is unknown."])].join(" · ");
}

function followVolumes(map) {
  const [shapes, legend] = [L.layerGroup().addTo(map), document.getElementById("volumes-legend")];
  let turn = 0;
  const show = async () => {
    const asked = ++turn;
    shapes.clearLayers();
    legend.replaceChildren(volumesTick.checked && !hasResult() ? "SORA’s volumes show once there is a result." : "");
    if (!volumesTick.checked || !hasResult()) return;
    const { flights = [], error } = await post(urls.volumesUrl, aboutFlight());
    if (asked !== turn) return;
    for (const { colour, geometry } of flights.flatMap(({ zones }) => zones)) {
      layerOf(geometry, { color: colour, weight: 1, fillOpacity: 0.3, interactive: false, className: "volume" }).addTo(shapes).bringToBack();
    }
    const own = flights.find(({ area }) => area === aboutFlight().area);
    legend.replaceChildren(...(own?.zones ?? []).map(({ colour, label }) => swatch(colour, label)), element("span", { className: "meta" }, error ?? own?.note ?? ""));
  };
  volumesTick.addEventListener("input", show);
  onChange(show);
  onAnswer(show);
}
