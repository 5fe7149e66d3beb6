// The region: drawn on the map or typed as four sides, each kept in step with the other.

import { on } from "../dom.js";
import { parseNumber } from "../numbers.js";
import { boundsOf, boxOf } from "./base.js";

const SIDES = ["south", "west", "north", "east"];
const STYLE = { color: "#1b62b0", weight: 2.5, opacity: 1, fillOpacity: 0.08 };

// Leaflet.draw's handles for touch screens, which it uses everywhere, would hide a small region.
const handle = (role = "") => L.divIcon({ iconSize: [13, 13], className: `leaflet-div-icon leaflet-editing-icon ${role}` });
Object.assign(L.Edit.SimpleShape.prototype.options, {
  touchMoveIcon: handle("leaflet-edit-move"),
  touchResizeIcon: handle("leaflet-edit-resize"),
});
for (const tool of [L.Edit.PolyVerticesEdit, L.Draw.Polyline]) tool.prototype.options.touchIcon = handle();

export class RegionEditor {
  #map;
  #inputs;
  #onChange;
  #shape = null;
  #tool = null;

  constructor(map, root, form, onChange) {
    this.#map = map;
    this.#onChange = onChange;
    this.#inputs = SIDES.map((side) => form.elements[side]);
    for (const input of this.#inputs) input.addEventListener("input", () => this.#followInputs());
    on(root, "click", "[data-draw]", (button) => this.#startDrawing(button.dataset.draw));
    map.on(L.Draw.Event.CREATED, ({ layer }) => {
      this.#place(layer);
      this.#followShape();
    });
    for (const event of ["EDITMOVE", "EDITRESIZE", "EDITVERTEX"]) map.on(L.Draw.Event[event], () => this.#followShape());
  }

  /** As the server takes it, or null while nothing has been drawn or typed. */
  get value() {
    if (this.#shape && !(this.#shape instanceof L.Rectangle)) return this.#shape.toGeoJSON().geometry;
    const texts = this.#inputs.map((input) => input.value.trim());
    return texts.some(Boolean) ? Object.fromEntries(SIDES.map((side, i) => [side, texts[i]])) : null;
  }

  /** Show a region that was stored earlier, or none. */
  set value(region) {
    if (region?.type) {
      const polygon = L.GeoJSON.geometryToLayer(region, STYLE);
      this.#place(polygon, region.type === "Polygon" && region.coordinates.length === 1);
      this.#write(boxOf(polygon.getBounds()));
    } else {
      this.#write(region ?? {});
      this.#drawTyped();
    }
    if (this.#shape) this.#bringIntoView();
  }

  #bringIntoView() {
    this.#map.fitBounds(this.#shape.getBounds().pad(0.6), { animate: false, maxZoom: 14 });
  }

  #startDrawing(kind) {
    this.#tool?.disable();
    const options = { shapeOptions: STYLE, showArea: false, allowIntersection: false };
    this.#tool = new (kind === "box" ? L.Draw.Rectangle : L.Draw.Polygon)(this.#map, options);
    this.#tool.enable();
    this.#map.getContainer().scrollIntoView({ block: "nearest" });
  }

  #place(shape, isEditable = true) {
    this.#shape?.editing.disable();
    this.#shape?.remove();
    this.#shape = shape?.addTo(this.#map) ?? null;
    if (isEditable) shape?.editing.enable();
  }

  #write(box) {
    this.#inputs.forEach((input, i) => (input.value = box[SIDES[i]] ?? ""));
  }

  #followShape() {
    this.#write(boxOf(this.#shape.getBounds()));
    this.#onChange();
  }

  #followInputs() {
    this.#drawTyped();
    const bounds = this.#shape?.getBounds();
    if (bounds && (!this.#map.getBounds().intersects(bounds) || this.#map.getBoundsZoom(bounds) > this.#map.getZoom() + 3)) this.#bringIntoView();
    this.#onChange();
  }

  #drawTyped() {
    const [south, west, north, east] = this.#inputs.map((input) => parseNumber(input.value.replace(",", ".")));
    const isBox = ![south, west, north, east].includes(null) && -90 <= south && south < north && north <= 90;
    if (!isBox || Math.abs(west) > 180 || Math.abs(east) > 180) return this.#place(null);
    // On the copy of the world that is in view.
    const shift = 360 * Math.round((this.#map.getCenter().lng - west) / 360);
    this.#place(L.rectangle(boundsOf({ south, north, west: west + shift, east: east + shift }), STYLE));
  }
}
