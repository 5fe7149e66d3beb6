// The areas and routes on a map, and the list in which they are ticked.

import { element } from "../../core/dom.js";
import { parseNumber } from "../../core/numbers.js";
import { STYLE, hasFewCorners, layerOf, startDrawing } from "../../geodata/drawing.js";
import { offerKeyboardPoints } from "../../geodata/keyboard-points.js";

/**
 * A shape as the server reads and takes it, with its state in the list.
 * @typedef {{ name: string, geometry: any, key?: string, radius?: number, is_flown?: boolean, summary?: string } & Record<string, any>} Shape
 */

const UNTICKED = { color: "#546175", weight: 1.5, dashArray: "3 4", fillOpacity: 0 };
const NAMES = { route: "Route", polygon: "Area", circle: "Circle" };
const HEIGHTS_DROPPED = "It was edited, so it no longer has the mission’s own heights and speeds. It is flown at the highest altitude throughout.";

export class Shapes {
  #map;
  #list;
  #onChange;
  #style;
  #nextKey;
  /** @type {{ shape: Shape, layer: any, row: HTMLElement }[]} */
  #items = [];

  /**
   * @param {L.Map} map
   * @param {HTMLElement} list
   * @param {() => void} onChange Called after the user has changed one.
   * @param {{ style?: L.PathOptions, firstKey?: number }} [options]
   */
  constructor(map, list, onChange, { style = STYLE, firstKey = 0 } = {}) {
    this.#map = map;
    this.#list = list;
    this.#onChange = onChange;
    this.#style = style;
    this.#nextKey = firstKey;
  }

  /** Every shape. Each is replaced when it changes, so a list of them is a state to return to. */
  get all() {
    return this.#items.map(({ shape }) => shape);
  }

  set all(shapes) {
    for (const item of this.#items) this.#remove(item);
    for (const shape of shapes) this.#add(shape);
  }

  get ticked() {
    return this.all.filter((shape) => shape.is_flown);
  }

  /** What was assumed or left out when their files were read. */
  get notes() {
    return [...new Set(this.all.flatMap((shape) => shape.notes ?? []))].join(" ");
  }

  get bounds() {
    const layers = this.#items.filter(({ shape }) => shape.is_flown).map(({ layer }) => layer);
    return layers.length ? L.featureGroup(layers).getBounds() : null;
  }

  /** @param {string} kind */
  draw(kind, name = NAMES[kind]) {
    startDrawing(this.#map, kind, (layer) => {
      this.#add({ name, ...figureOf(layer) });
      this.#onChange();
    }, this.#style);
  }

  /**
   * Add shapes, and bring them into view.
   * @param {Shape[]} shapes
   */
  load(shapes) {
    for (const shape of shapes) this.#add(shape);
    if (shapes.length) this.bringIntoView();
  }

  bringIntoView() {
    if (this.bounds) this.#map.fitBounds(this.bounds.pad(0.1), { animate: false, maxZoom: 17 });
  }

  /**
   * @param {string} key
   * @param {any} geometry
   */
  reshape(key, geometry) {
    this.all = this.all.map((shape) => (shape.key === key ? edited(shape, { geometry }) : shape));
    this.#onChange();
  }

  /** @param {Record<string, string>} summaries By key. */
  summarise(summaries) {
    for (const { shape, row } of this.#items) {
      shape.summary ||= summaries[shape.key];
      row.querySelector(".meta.summary").textContent = shape.summary ?? "";
    }
  }

  /** @param {Shape} given */
  #add(given) {
    const shape = given.key ? given : { ...given, key: String(this.#nextKey++) };
    shape.is_flown ??= true;
    const item = { shape, layer: null, row: element("li") };
    this.#items.push(item);
    this.#list.append(item.row);
    this.#place(item);
    this.#describe(item);
  }

  #place(item) {
    const { geometry, radius, is_flown: isFlown } = item.shape;
    const style = { ...(isFlown ? this.#style : UNTICKED), interactive: false };
    this.#lift(item);
    item.layer = geometry.type === "Point" ? L.circle(geometry.coordinates.toReversed(), { ...style, radius }) : layerOf(geometry, style);
    item.layer.addTo(this.#map);
    if (!isFlown || !hasFewCorners(geometry)) return;
    item.layer.editing.enable();
    offerKeyboardPoints(this.#map, item.layer, item.shape.name);
    item.layer.on("edit", () => {
      item.shape = edited(item.shape, figureOf(item.layer));
      this.#describe(item);
      this.#onChange();
    });
  }

  #describe(item) {
    const { shape, row } = item;
    const tick = element("input", { type: "checkbox", className: "form-check-input", checked: shape.is_flown });
    tick.addEventListener("input", () => this.#tick(item, tick.checked));
    const remove = element("button", { type: "button", className: "remove", ariaLabel: `Remove ${shape.name}` }, "−");
    remove.addEventListener("click", () => {
      this.#remove(item);
      this.#onChange();
    });
    const notes = [element("p", { className: "meta summary" }, shape.summary ?? "")];
    for (const caution of shape.cautions ?? []) notes.push(element("p", { className: "caution" }, caution));
    if (shape.was_mission) notes.push(element("p", { className: "caution" }, HEIGHTS_DROPPED));
    const radius = shape.radius === undefined ? [] : [this.#radiusInput(item)];
    row.replaceChildren(element("label", { className: "tick" }, tick, shape.name), ...radius, remove, ...notes);
  }

  #tick(item, isFlown) {
    // A closed line is a circuit or a boundary. To fly both would count its flight twice.
    const index = this.#items.indexOf(item);
    const [before, after] = [this.#items[index - 1], this.#items[index + 1]];
    const twin = (item.shape.inside_of === before?.shape.name && before) || (after?.shape.inside_of === item.shape.name && after);
    for (const [each, value] of /** @type {[any, boolean][]} */ ([[item, isFlown], ...(twin && isFlown ? [[twin, false]] : [])])) {
      each.shape = { ...each.shape, is_flown: value };
      each.row.querySelector("input").checked = value;
      this.#place(each);
    }
    this.#onChange();
  }

  #radiusInput(item) {
    const input = element("input", { className: "form-control form-control-sm", value: String(item.shape.radius), ariaLabel: "Radius in metres" });
    input.addEventListener("input", () => {
      const metres = parseNumber(input.value);
      input.ariaInvalid = metres > 0 ? null : "true";
      item.shape = edited(item.shape, { radius: Math.max(metres ?? 0, 0) }); // the server refuses a radius of 0
      this.#place(item);
      this.#onChange();
    });
    return element("span", { className: "radius meta" }, "Radius", input, "m");
  }

  #lift({ layer }) {
    layer?.editing?.disable();
    layer?.remove();
  }

  #remove(item) {
    this.#lift(item);
    item.row.remove();
    this.#items = this.#items.filter((other) => other !== item);
  }
}

function figureOf(layer) {
  return { geometry: layer.toGeoJSON().geometry, radius: layer.getRadius && Math.max(Math.round(layer.getRadius()), 1) };
}

/**
 * Without what held only for the figure that it had.
 * @param {Shape} shape
 * @returns {Shape}
 */
function edited({ waypoints, leg, file, summary, ...shape }, figure) {
  return { ...shape, ...figure, was_mission: shape.was_mission || Boolean(waypoints?.length) };
}
