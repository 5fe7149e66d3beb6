// "Get the data for this flight": what can be had, and each download as it runs.

import { element, linkButton } from "../../core/dom.js";
import { followJob } from "../../core/jobs.js";
import { post } from "../../core/request.js";
import { form } from "../editor/form.js";
import { measureAgain } from "./sources.js";
import { aboutFlight, hasResult, onAnswer } from "./state.js";
import { change } from "./steps.js";

const [panel, list, trouble, signUp, allOff] = ["fetching", "sources", "fetch-trouble", "fetch-account", "fetch-off"].map((id) => document.getElementById(id));
/** @type {HTMLButtonElement} */
const button = document.getElementById("fetch");
const KINDS = { population: "People", terrain: "Terrain", airspace: "Airspace", forecast: "Airport movements", traffic: "Air traffic" };
const WORDS = { held: "Here", off: "Switched off", needs_account: "Needs an account", running: "Waiting", failed: "Failed", cancelled: "Stopped" };

let sources = [];
let offeredFor = "";
let turn = 0;
let hasFetched = false;
const unwanted = new Set();
const progress = new Map(); // of the jobs that are being followed, by source

export function setUpFetching() {
  onAnswer(() => {
    const outlines = [...form.querySelectorAll("input[name$='.outline']")].map((input) => input.getAttribute("value"));
    const flights = JSON.stringify([outlines, document.getElementById("aircraft-choice").querySelector("option:checked").textContent]);
    if (!hasResult()) panel.hidden = !progress.size;
    else if (flights === offeredFor) draw();
    else ask(panel.dataset.offerUrl);
    if (hasResult()) offeredFor = flights;
  });
  button.addEventListener("click", () => ask(panel.dataset.fetchUrl, { keys: wanted().map(({ key }) => key) }));
}

const wanted = () => sources.filter(({ key, state }) => state === "available" && !unwanted.has(key));

async function ask(url, more = {}) {
  const asked = ++turn;
  button.disabled = true;
  const answer = await post(url, { ...aboutFlight(), ...more });
  if (asked !== turn) return;
  trouble.textContent = answer.error ?? "";
  const started = sources.filter(({ key }) => more.keys?.includes(key));
  sources = answer.sources ?? sources;
  for (const source of sources) {
    if (source.state === "running" && source.job) follow(source);
    else if (source.state === "held" && started.some(({ key }) => key === source.key)) arrive(source.key);
  }
  draw();
}

async function follow({ key, job }) {
  if (progress.has(key)) return;
  progress.set(key, 0);
  hasFetched = true;
  const last = await followJob(job.status_url, ({ percent = 0 }) => {
    progress.set(key, percent);
    list.querySelector(`[data-source-key="${key}"] progress`)?.setAttribute("value", String(percent));
  });
  progress.delete(key);
  const state = last.state === "done" ? "held" : last.state ?? "failed";
  sources = sources.map((each) => (each.key === key ? { ...each, state, note: last.message ?? last.error } : each));
  draw();
  if (last.state === "done") arrive(key);
}

// The steps are drawn again too, so that the new data set is among the choices.
function arrive(key) {
  change(() => {
    measureAgain([key]);
    return {};
  });
}

async function command(source, url) {
  const { error = "" } = await post(url, {});
  trouble.textContent = error;
  if (error || url !== source.job.retry_url) return;
  source.state = "running";
  follow(source);
  draw();
}

function draw() {
  const shown = sources.filter(({ state }) => state !== "elsewhere");
  const has = (...states) => shown.some(({ state }) => states.includes(state));
  const isAllOff = shown.every(({ state }) => state === "off");
  // With nothing to get, it is shown only to those who watched the data arrive.
  const isSettled = shown.every(({ state }) => ["held", "off"].includes(state)) && !hasFetched;
  panel.hidden = isSettled && !isAllOff && !trouble.textContent;
  allOff.hidden = !isAllOff || Boolean(trouble.textContent);
  button.hidden = !has("available");
  button.disabled = !wanted().length;
  signUp.hidden = !has("needs_account");
  list.replaceChildren(...(isAllOff ? [] : shown.map(rowFor)));
}

function rowFor(source) {
  const { key, state, note, size, job } = source;
  const title = KINDS[key];
  const row = element("li", { className: state, title: [source.title, note].filter(Boolean).join(". ") });
  row.dataset.sourceKey = key;
  if (state === "available") {
    const tick = element("input", { type: "checkbox", className: "form-check-input", checked: !unwanted.has(key) });
    tick.addEventListener("input", () => {
      unwanted[tick.checked ? "delete" : "add"](key);
      button.disabled = !wanted().length;
    });
    row.append(element("label", { className: "tick" }, tick, title), element("span", { className: "meta" }, size));
  } else if (state === "running" && job) {
    row.append(element("span", {}, title), element("progress", { max: 100, value: progress.get(key) ?? 0, ariaLabel: title }), linkButton("Cancel", () => command(source, job.cancel_url)));
  } else {
    row.append(element("span", {}, title), element("span", { className: "meta" }, WORDS[state]));
    if (job && ["failed", "cancelled"].includes(state)) row.append(linkButton("Resume", () => command(source, job.retry_url)));
    if (state === "failed") row.append(element("p", { className: "remark error" }, note));
  }
  return row;
}
