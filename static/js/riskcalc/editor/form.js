// The form, and how its parts are found. An input's name is its row's prefix plus its field.

import { dropRange, setValue } from "./fields.js";

/** @type {HTMLFormElement} */
export const form = document.getElementById("calculator");

/** @param {HTMLFormElement} someForm */
export const valuesOf = (someForm) => Object.fromEntries(new FormData(someForm));
/** @param {Element} node */
export const rowOf = (node) => node.closest("[data-row]");
/** @param {HTMLElement} row */
export const keyOf = (row) => row.dataset.row.split(".").pop();
/** @param {string} name */
export const listNamed = (name) => form.querySelector(`[data-list="${name}"]`);
/** @param {HTMLElement} list */
export const rowsIn = (list) => [...list.querySelectorAll(":scope > .rows > [data-row]")];
/**
 * @param {HTMLElement} row
 * @param {string} field
 * @returns {FormControl}
 */
export const inputIn = (row, field) => row.querySelector(`[name="${row.dataset.row}.${field}"]`);
/** @param {HTMLElement} row */
export const nameOf = (row) => inputIn(row, "name")?.value.trim() || "Unnamed";
/**
 * @param {HTMLElement} row
 * @param {string} field
 */
export const recordIn = (row, field) => JSON.parse(inputIn(row, field).value || "null");

/**
 * Set some of a row's inputs, by their names within it. Their ranges are dropped, being for the old values.
 * @param {HTMLElement} row
 * @param {Record<string, any>} values
 */
export function fillRow(row, values) {
  for (const [field, value] of Object.entries(values)) {
    setValue(inputIn(row, field), value);
    dropRange(inputIn(row, field).closest(".field"));
  }
}

/** Say that a script has changed the form. */
export function announceChange() {
  form.dispatchEvent(new Event("edited"));
}

/**
 * Call `handler` after any change to the form, typed or scripted.
 * @param {() => void} handler
 */
export function onChange(handler) {
  // What stands aside, such as the choice of a map's layer, is no part of the document.
  form.addEventListener("input", ({ target }) => /** @type {HTMLElement} */ (target).closest("[data-aside]") || handler());
  form.addEventListener("edited", handler);
}
