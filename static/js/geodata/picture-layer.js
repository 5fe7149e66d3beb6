// Colours laid over the map, such as the density of people, painted again for each view.

import { element, embeddedJson } from "../core/dom.js";
import { post } from "../core/request.js";
import { LAND } from "./base-map/land.js";
import { boundsOf, boxOf, swatch } from "./map.js";

/**
 * `rows` has a mark for each cell: the number of its colour, "." for nothing, or another for no data.
 * @typedef {{ box: import("./map.js").Box, rows: string[], title: string, levels: string[], rough?: boolean, simulated?: boolean, message?: string }} Picture
 * @typedef {{ colours: string[], load: (box: import("./map.js").Box) => Promise<any> }} Subject
 */

// One colour for densities below the first level, then one per level. Red would mean risk, and blue the sea.
const PEOPLE = ["#f5f2ea", "#eae2d0", "#d6c7a8", "#b9a17b", "#8f7553", "#57432e"];
const PEOPLE_LEVELS = embeddedJson("population-levels");
const NO_DATA = "#b9c0cc";
const OPACITY = 0.55;
// The map shows through the picture. A legend in full colour would have it read a level too low.
const asOnTheMap = (colour) => `color-mix(in srgb, ${colour} ${Math.round(100 * OPACITY)}%, ${LAND})`;

/** @param {number | null} perKm2 */
export const colourOf = (perKm2) => (perKm2 === null ? NO_DATA : PEOPLE[PEOPLE_LEVELS.filter((level) => perKm2 >= level).length]);

/**
 * @param {string} url
 * @param {string | null} dataSetId Null for the rough estimate.
 * @param {boolean} [simulated]
 * @returns {Subject}
 */
export function peopleIn(url, dataSetId, simulated) {
  const about = { simulated, title: "People per km²", levels: ["fewer", ...PEOPLE_LEVELS.map((level) => level.toLocaleString("en"))] };
  return { colours: PEOPLE, load: async (box) => ({ ...about, ...(await post(url, { population: dataSetId, ...box })) }) };
}

export class PictureLayer {
  #map;
  #legend;
  /** @type {Subject | null} */
  #subject = null;
  /** @type {L.ImageOverlay} */
  #image = null;
  #wanted = 0;
  #isLoading = false;

  /**
   * @param {L.Map} map
   * @param {HTMLElement} legend
   */
  constructor(map, legend) {
    this.#map = map;
    this.#legend = legend;
    map.on("moveend", () => this.#load());
  }

  /**
   * @param {Subject | null} subject
   * @param {string} [instead] What the legend says meanwhile.
   */
  show(subject, instead = "") {
    this.#subject = subject;
    this.#clear(instead);
    this.#load();
  }

  // One request at a time, since a picture can take the server a second.
  async #load() {
    const turn = ++this.#wanted;
    if (!this.#subject || this.#isLoading) return;
    this.#isLoading = true;
    const answer = await this.#subject.load(boxOf(this.#map.getBounds()));
    this.#isLoading = false;
    if (turn !== this.#wanted) this.#load();
    else if (answer.rows?.length) this.#paint(answer);
    else this.#clear(answer.message || `This layer cannot be shown. ${answer.error}`);
  }

  #clear(text) {
    this.#image?.remove();
    this.#map.getContainer().dataset.picture = "none";
    this.#legend.replaceChildren(text);
  }

  /** @param {Picture} picture */
  #paint({ box, rows, title, levels, rough, simulated }) {
    const { colours } = this.#subject;
    this.#clear("");
    const canvas = element("canvas", { width: rows[0].length, height: rows.length });
    const pen = canvas.getContext("2d");
    rows.forEach((row, y) => [...row].forEach((mark, x) => {
      if (mark === ".") return;
      pen.fillStyle = colours[mark] ?? `${NO_DATA}90`;
      pen.fillRect(x, y, 1, 1);
    }));
    // On the copy of the world that is in view.
    const shift = 360 * Math.round((this.#map.getCenter().lng - boundsOf(box).getCenter().lng) / 360);
    const bounds = boundsOf({ ...box, west: box.west + shift, east: box.east + shift });
    this.#image = L.imageOverlay(canvas.toDataURL(), bounds, { pane: "density", opacity: OPACITY, className: "picture-layer" }).addTo(this.#map);
    this.#map.getContainer().dataset.picture = "shown";

    this.#legend.append(element("b", {}, title), ...levels.map((words, index) => swatch(asOnTheMap(colours[index]), words)));
    if (rows.some((row) => /[^.\d]/.test(row))) this.#legend.append(swatch(asOnTheMap(`${NO_DATA}90`), "no data"));
    if (rough) this.#legend.append(element("span", { className: "tag tag-warning" }, "Rough estimate"));
    if (simulated) this.#legend.append(element("span", { className: "tag tag-simulated" }, "Simulated"));
  }
}
