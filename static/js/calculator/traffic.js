// "Show map": measure an area's traffic, and fill the answer into the form.

import { on } from "../dom.js";
import { HANDOVER_KEY, openTrafficMap } from "../map/traffic-map.js";
import { setValue, showHint } from "./fields.js";
import { announceChange, form, inputIn, keyOf, listNamed, nameOf, rowOf, rowsIn } from "./form.js";
import { isUnused } from "./presets.js";
import { addRow, removeRow, roomIn } from "./rows.js";

const dialog = document.getElementById("map-dialog");
const areaChoice = document.getElementById("map-area");
const areas = () => rowsIn(listNamed("areas"));
const chosenArea = () => areas()[areaChoice.selectedIndex];
const recordIn = (row, field) => JSON.parse(inputIn(row, field).value || "null");

export function setUpTraffic() {
  on(form, "click", "[data-show-map]", (button) => showMap(rowOf(button) ?? areas()[0]));
  on(form, "click", "[data-forget]", (button) => {
    setValue(inputIn(rowOf(button), "traffic_record"), "");
    announceChange();
  });
  areaChoice.addEventListener("change", () => showMap(chosenArea()));

  const handedOver = sessionStorage.getItem(HANDOVER_KEY);
  sessionStorage.removeItem(HANDOVER_KEY);
  if (handedOver && !form.dataset.assessment) apply(areas()[0], JSON.parse(handedOver));
}

function showMap(area) {
  areaChoice.replaceChildren(...areas().map((row) => new Option(nameOf(row), "", false, row === area)));
  if (!dialog.open) dialog.showModal();
  const altitude = (field) => ({ text: inputIn(area, field).value, unit: inputIn(area, `${field}.unit`).value });
  openTrafficMap({
    band: [altitude("min_altitude"), altitude("max_altitude")],
    record: recordIn(area, "traffic_record"),
    onApply(answer) {
      const refusal = apply(chosenArea(), answer);
      if (!refusal) dialog.close();
      return refusal;
    },
  });
}

/** Returns the reason if it cannot be done. */
function apply(area, answer) {
  const list = listNamed("transient_aircraft");
  const replaced = rowsIn(list).filter((row) => isUnused(row) || belongsOnlyTo(row, area));
  if (roomIn(list) + replaced.length < answer.models.length) return "There is no room for more transient models.";

  // How well each class avoids the aircraft is the user's own judgement, and outlasts a new count.
  const avoidances = new Map(replaced.map((row) => [recordIn(row, "origin")?.aircraft_class, inputIn(row, "avoidance").value]));
  for (const row of replaced) {
    if (isUnused(row) || recordIn(row, "origin")) row.remove();
    else removeRow(row); // typed by hand, so it can be put back
  }
  fill(area, answer.area);
  for (const model of answer.models) {
    const avoidance = avoidances.get(JSON.parse(model.origin).aircraft_class) ?? "0";
    const name = `${model.name}, ${nameOf(area)}`.slice(0, 100);
    fill(addRow(list), { ...model, name, avoidance, areas: keyOf(area) });
  }
  area.querySelector("details").open = true;
  showHint(inputIn(area, "size"), "From the map. Its transient models are in section 3.");
  announceChange();
  return null;
}

function belongsOnlyTo(model, area) {
  const keys = areas().map(keyOf);
  const tied = inputIn(model, "areas").value.split(" ");
  const applies = tied.includes("all") ? keys : tied.filter((key) => keys.includes(key));
  return applies.length === 1 && applies[0] === keyOf(area);
}

function fill(row, values) {
  for (const [field, value] of Object.entries(values)) setValue(inputIn(row, field), value);
}
