// Files of shapes: dropped on a page, read by the server, and carried to the workspace.

import { on } from "../../core/dom.js";
import { postFile } from "../../core/request.js";

const HANDOVER_KEY = "shapes-to-plan";

/** @param {(files: File[]) => unknown} handler */
export function onDroppedFiles(handler) {
  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("is-dragging", type === "dragover");
      if (type === "drop" && event.dataTransfer.files.length) handler([...event.dataTransfer.files]);
    });
  }
}

/**
 * @param {string} selector Of the buttons that open the file input.
 * @param {HTMLInputElement} input
 * @param {(files: File[]) => unknown} handler
 */
export function onChosenFiles(selector, input, handler) {
  on(document, "click", selector, () => input.click());
  input.addEventListener("change", () => {
    handler([...input.files]);
    input.value = "";
  });
}

/**
 * @param {string} url
 * @param {File[]} files
 */
export async function readShapes(url, files) {
  return together(await Promise.all(files.map((file) => postFile(url, file))));
}

/** @param {Record<string, any>[]} answers What the server read, for each file or pasted text. */
export function together(answers) {
  const all = (key) => answers.flatMap((answer) => answer[key] ?? []);
  return { shapes: all("shapes"), error: all("error").join(" ") };
}

/**
 * Read files, and follow a link to the workspace, which takes them over.
 * @param {HTMLElement} zone With the address to read at, the link, and a place for an error.
 * @param {File[]} files
 */
export async function carryToWorkspace(zone, files) {
  const read = await readShapes(`${zone.dataset.readUrl}?joined`, files);
  const trouble = zone.querySelector("[data-trouble]");
  trouble.textContent = read.error;
  if (!read.error) {
    try {
      sessionStorage.setItem(HANDOVER_KEY, JSON.stringify(read));
      return zone.querySelector("a").click();
    } catch {
      trouble.textContent = "That is too large to carry over. Open the workspace, and drop it there.";
    }
  }
  trouble.scrollIntoView({ block: "center" });
}

export function takeCarried() {
  const carried = JSON.parse(sessionStorage.getItem(HANDOVER_KEY));
  sessionStorage.removeItem(HANDOVER_KEY);
  return carried;
}
