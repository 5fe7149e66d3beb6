// Keep the results, and the draft on the server, in step with the form.

import { element, on } from "../../core/dom.js";
import { post } from "../../core/request.js";
import { form, onChange, valuesOf } from "./form.js";
import { showRemarks } from "./remarks.js";

const PAUSE_MS = 150;
const RETRY_MS = 4000;

const parts = document.querySelectorAll("[data-part]");
const saveState = document.getElementById("save-state");
const warning = element("div", { className: "alert alert-danger sticky-top", role: "alert" });
const unsentKey = () => `unsent:${location.pathname}`;

let edits = 0;
let scriptedEdits = 0;
let keptEdits = 0;
let isShowingOld = false;
let hasFailed = false;
let openWorking = "";
let timer;
const unfolded = new Set(); // the ids of the result's open sections, to reopen after each redraw
// One request at a time, so that an older one can never land after a newer one.
/** @type {Promise<any>} */
let queue = Promise.resolve();

const hasUnkeptEdits = () => keptEdits < edits;

export function setUpSync() {
  form.addEventListener("submit", (event) => event.preventDefault());
  onChange(() => {
    edits += 1;
    saveState.textContent = "Not saved yet.";
    recalculateIn(PAUSE_MS);
  });
  form.addEventListener("edited", () => {
    scriptedEdits += 1;
  });
  on(document, "click", "[data-working] > summary", (summary) => {
    const details = /** @type {HTMLDetailsElement} */ (summary.parentElement);
    openWorking = details.open ? "" : details.dataset.working;
    if (openWorking) recalculateIn(0);
  });
  on(document, "click", "a[href]:not([target], [download], [href^='#'])", leaveBy);
  on(document, "click", "[id^=fold-] > summary", (summary) => {
    const { id, open } = /** @type {HTMLDetailsElement} */ (summary.parentElement);
    if (open) unfolded.delete(id);
    else unfolded.add(id);
  });
  // In a long result, the server draws a fold only once it is open. This event does not bubble.
  document.addEventListener("toggle", drawOpenedFold, { capture: true });
  // Room may have been made in another tab.
  window.addEventListener("focus", () => warning.isConnected && hasUnkeptEdits() && recalculateIn(0));
  guardUnloading();
  restoreUnsent();
}

export function submission() {
  return {
    values: valuesOf(form),
    assessment: form.dataset.assessment || null,
    base_number: Number(form.dataset.baseNumber),
    working: openWorking,
    unfolded: [...unfolded],
    view: form.dataset.view,
  };
}

/**
 * @template T
 * @param {() => Promise<T>} task
 * @returns {Promise<T>}
 */
export function inTurn(task) {
  queue = queue.then(task, task);
  return queue;
}

/**
 * Let nothing be sent or saved until a change that is under way has reached the form.
 * @param {Promise<any>} change
 */
export function holdUntil(change) {
  inTurn(() => change);
}

/** Whether anything was changed since the page was opened. */
export const isEdited = () => edits > 0;

/**
 * Note that the server has all that was typed, and that a reload should open `url`.
 * @param {string} url
 */
export function markKept(url, upTo = edits) {
  keptEdits = upTo;
  warning.remove();
  history.replaceState(null, "", url);
  if (!hasUnkeptEdits()) saveState.textContent = "Not saved yet. Kept as a draft.";
}

/** After a save there is no draft, and no waiting request may bring it back. */
export function stopSync() {
  clearTimeout(timer);
  keptEdits = edits;
  isShowingOld = false;
}

/** @param {Event} event */
function drawOpenedFold(event) {
  const fold = /** @type {HTMLElement} */ (event.target);
  if (!fold.matches("[data-undrawn][open]")) return;
  unfolded.add(fold.id);
  recalculateIn(0);
}

function recalculateIn(delayMs) {
  isShowingOld = true;
  for (const part of parts) part.ariaBusy = "true";
  clearTimeout(timer);
  timer = setTimeout(() => inTurn(recalculate), delayMs);
}

async function recalculate() {
  if (!isShowingOld) return;
  const sent = { edits, scriptedEdits, openWorking };
  const asked = submission();
  const answer = await post(form.dataset.calculateUrl, { ...asked, keep: hasUnkeptEdits() });
  hasFailed = Boolean(answer.error);
  if (hasFailed) return showFailure(answer.error);
  if (answer.draft_url) markKept(answer.draft_url, sent.edits);
  if (answer.not_kept) warnNotKept(answer.not_kept);
  // A script may have asked to measure again, in data that has only just arrived.
  if (sent.scriptedEdits === scriptedEdits) keepMeasurements(answer.measured, asked.values);
  if (sent.edits !== edits || sent.openWorking !== openWorking) return; // a newer one is on its way
  isShowingOld = false;
  showParts(answer.parts);
  showRemarks(answer.remarks);
  form.dispatchEvent(new CustomEvent("answered", { detail: answer }));
}

function warnNotKept({ reason, list_url }) {
  saveState.textContent = "Not saved, and not kept as a draft.";
  warn("Your changes are not being kept.", `${reason} Until then, leave this tab open.`, list_url);
}

function warn(headline, text, listUrl) {
  if (warning.isConnected && warning.textContent.includes(text)) return; // or it is read out at each keystroke
  const link = listUrl ? element("a", { href: listUrl, target: "_blank" }, "Make room in another tab") : "";
  warning.replaceChildren(element("strong", {}, headline), ` ${text} `, link);
  document.querySelector("main").prepend(warning);
}

/** Store the server's measurements in the form, for the next request to reuse. Skips inputs that changed since. */
function keepMeasurements(measured, sent) {
  for (const [name, text] of Object.entries(measured)) {
    const input = form.elements[name];
    if (input?.value === sent[name]) input.value = text;
  }
}

function showParts(html) {
  const focusedId = document.activeElement.id;
  for (const part of parts) {
    part.innerHTML = html[part.dataset.part];
    part.ariaBusy = "false";
  }
  for (const id of unfolded) document.getElementById(id)?.setAttribute("open", "");
  document.getElementById(focusedId)?.focus({ preventScroll: true });
}

// Remove the old figures, since they no longer match the inputs.
function showFailure(reason) {
  const advice = "What you typed is still in the form. Leave this page open: it keeps trying.";
  const content = {
    brief: [`No result. ${reason}`],
    panel: [element("p", { className: "headline" }, "No result."), element("p", {}, `${reason} ${advice}`)],
  };
  recalculateIn(RETRY_MS);
  for (const part of parts) {
    part.replaceChildren(...(content[part.dataset.part] ?? []));
    part.ariaBusy = "false";
  }
}

/**
 * @param {HTMLAnchorElement} link
 * @param {MouseEvent} event
 */
async function leaveBy(link, event) {
  if (event.ctrlKey || event.metaKey || event.shiftKey || event.defaultPrevented) return;
  event.preventDefault();
  await inTurn(async () => hasUnkeptEdits() && recalculate());
  const url = new URL(link.href);
  if ("comesBack" in link.dataset) url.searchParams.set("next", location.pathname + location.search);
  location.assign(url);
}

function guardUnloading() {
  // A reload can come before the last keystrokes have reached the server. They may still arrive
  // while it loads, and change this page's address, so the key is taken as the reload starts.
  let key = null;
  onChange(() => {
    key = null;
  });
  window.addEventListener("beforeunload", (event) => {
    key = hasUnkeptEdits() ? unsentKey() : null;
    if (key && (hasFailed || warning.isConnected)) event.preventDefault();
  });
  window.addEventListener("pagehide", () => {
    if (key || hasUnkeptEdits()) sessionStorage.setItem(key ?? unsentKey(), JSON.stringify(submission()));
  });
}

async function restoreUnsent() {
  const unsent = sessionStorage.getItem(unsentKey());
  if (!unsent) return;
  form.inert = true;
  const answer = await post(form.dataset.calculateUrl, { ...JSON.parse(unsent), keep: true });
  if (!answer.draft_url) {
    form.inert = false;
    const advice = "Reload this page to try again, or edit the form to go on without them.";
    const { reason = answer.error, list_url } = answer.not_kept ?? {};
    warn("Your last changes are not in this form.", `${reason} ${advice}`, list_url);
    const key = unsentKey();
    onChange(() => sessionStorage.removeItem(key));
    return;
  }
  sessionStorage.removeItem(unsentKey());
  location.replace(answer.draft_url);
}
