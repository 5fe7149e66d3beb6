// The first step: the shapes that are flown, however they come, and undoing a change to them.

import { embeddedJson, on } from "../../core/dom.js";
import { offerSearch } from "../../geodata/search.js";
import { form } from "../editor/form.js";
import { onChosenFiles, onDroppedFiles, readShapes, takeCarried, together } from "../planning/files.js";
import { offerPasting } from "../planning/pasting.js";
import { Shapes } from "../planning/shapes.js";
import { firstFreeKey } from "./state.js";
import { change } from "./steps.js";

const AROUND_M = 500;
const MOST_UNDONE = 100;
const byId = (id) => /** @type {HTMLButtonElement} */ (document.getElementById(id));
const [where, undoButton, flyHere, trouble, notes] = ["where", "undo", "fly-here", "file-trouble", "file-notes"].map(byId);

/** @type {Shapes} */
let shapes;
// The states of the shapes that the server accepted. The document holds the last.
const history = [];
// The figure that each flight has in the document, or had when it was last in it.
const figures = new Map();
const figureOf = ({ geometry, radius = 0 }) => JSON.stringify([geometry, radius]);

/** @param {L.Map} map */
export function setUpWhere(map) {
  shapes = new Shapes(map, byId("shapes"), send, { firstKey: firstFreeKey() });
  shapes.load(embeddedJson("first-shapes"));
  accept(shapes.all);

  const open = async (files) => add(await readShapes(`${form.dataset.readUrl}?joined`, files));
  onDroppedFiles(open);
  onChosenFiles("[data-choose-file]", /** @type {any} */ (byId("shape-file")), open);
  offerPasting(form.dataset.readUrl, (answer) => add(together([answer])));
  on(where, "click", "[data-shape]", (button) => shapes.draw(button.dataset.shape));
  on(where, "input", "#flight-choice", (/** @type {HTMLSelectElement} */ { value }) => change(() => ({ flight: value })));
  offerSearch(/** @type {any} */ (byId("place")), map, offerCircle);

  undoButton.addEventListener("click", undo);
  document.addEventListener("keydown", (event) => {
    const isTyping = /** @type {HTMLElement} */ (event.target).matches("input:not([type=checkbox], [type=radio]), textarea");
    if ((event.ctrlKey || event.metaKey) && event.key === "z" && !isTyping) undoButton.click();
  });
  const carried = takeCarried();
  if (carried) add(carried);
  return shapes;
}

/** The quickest way from a place to a flight, and one that needs no pointer. */
function offerCircle({ name, latitude, longitude }) {
  flyHere.textContent = `Fly within ${AROUND_M} m of ${name}`;
  flyHere.hidden = false;
  flyHere.onclick = () => add({ shapes: [{ name: "Circle", geometry: { type: "Point", coordinates: [longitude, latitude] }, radius: AROUND_M }] });
}

async function add(read) {
  if (read.shapes.length) {
    shapes.load(read.shapes);
    await send();
  }
  if (read.error) say(read.error);
}

async function send(isUndoing = false) {
  let sent;
  const answer = await change(() => {
    sent = shapes.all;
    const flown = sent.filter((shape) => shape.is_flown);
    const added = flown.find(({ key }) => !figures.has(key));
    const flights = Object.fromEntries(flown.map((shape) => [shape.key, figures.get(shape.key) === figureOf(shape) ? null : shape]));
    return added ? { flights, flight: added.key } : { flights };
  });
  say(answer.error ?? "");
  if (answer.error) return refuse(sent);
  if (isUndoing) history.splice(-2);
  accept(sent);
  shapes.summarise(answer.summaries);
  flyHere.hidden = true;
}

function accept(state) {
  history.push(state);
  if (history.length > MOST_UNDONE) history.shift();
  for (const shape of state) if (shape.is_flown) figures.set(shape.key, figureOf(shape));
  undoButton.disabled = history.length < 2;
  notes.textContent = shapes.notes;
}

/** The map must show what the result is for. New shapes stay in the list, unticked. */
function refuse(sent) {
  const last = history.at(-1);
  const added = sent.filter(({ key }) => !last.some((shape) => shape.key === key));
  if (!document.activeElement.closest(".radius")) shapes.all = [...last, ...added.map((shape) => ({ ...shape, is_flown: false }))];
}

function undo() {
  undoButton.disabled = true;
  shapes.all = history.at(-2);
  send(true);
}

function say(text) {
  trouble.textContent = text;
  trouble.hidden = !text;
}
