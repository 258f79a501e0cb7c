/** What comes in and goes out: files, examples, links, pictures, and changes on disk. */

import { call, messagesOf } from "./api.js";
import { button, download, element, input, notify } from "./dom.js";
import { editor } from "./editor.js";
import { earlier } from "./shelf.js";
import { sentence } from "./speech.js";
import { fresh, work } from "./work.js";

/** @typedef {import("./work.js").Kept} Kept @typedef {(kept: Kept) => unknown} Adopt */

/** How often the file is looked at, in milliseconds. */
const WATCH = 1000;
/** Browsers refuse a larger canvas. */
const MAX_PIXELS = 8000;

const baseName = () => work.name.split(/[\\/]/).pop() ?? "program";
const stem = () => baseName().replace(/\.\w+$/, "");

/** The work that the address carries, if any. It is taken out, so that a reload keeps later edits. @returns {Kept | null} */
export function linked() {
  const fields = new URLSearchParams(location.hash.slice(1));
  const [source, syntax] = [fields.get("program"), fields.get("syntax") ?? ""];
  if (source === null) return null;
  history.replaceState(null, "", location.pathname);
  const program = { name: fields.get("name") ?? "program.pl", syntax: ["coalp", "sicp"].includes(syntax) ? syntax : "prolog", source };
  return fresh(program, fields.get("goal") ?? "");
}

async function copyLink() {
  const { syntax, source } = work.program;
  const href = `${location.origin}/#${new URLSearchParams({ name: baseName(), syntax, goal: input("goal").value, program: source })}`;
  const link = Object.assign(document.createElement("a"), { href, textContent: "This link" });
  const isCopied = await navigator.clipboard.writeText(href).then(() => true, () => false);
  notify(link, `carries the program and the goal to an explorer on port ${location.port}.${isCopied ? " It is copied." : ""}`);
}

/** @param {File | undefined} file @param {Adopt} adopt */
async function open(file, adopt) {
  if (!file) return;
  try {
    const { program, saved, warning } = await call("open", file, { tail: `/${encodeURIComponent(file.name)}` });
    await adopt(fresh(saved ?? program, ""));
    if (warning) notify(...sentence(warning));
  } catch (error) {
    notify(...messagesOf(error).flatMap(sentence));
  }
}

/** @param {string} svg @returns {Promise<Blob | null>} */
async function rasterized(svg) {
  const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await image.decode();
  const scale = Math.min(2, MAX_PIXELS / Math.max(image.width, image.height));
  const canvas = Object.assign(document.createElement("canvas"), { width: Math.ceil(image.width * scale), height: Math.ceil(image.height * scale) });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve) => canvas.toBlob(resolve));
}

/** @param {string} svg @param {"svg" | "png"} format */
async function exportView(svg, format) {
  const content = svg && (format === "svg" ? svg : await rasterized(svg));
  if (content) download(`${stem()}.${format}`, content, format === "svg" ? "image/svg+xml" : "image/png");
  else notify("This view has no picture to export.");
}

/** @param {import("./api.js").Example[]} examples @param {Adopt} adopt */
function connectExamples(examples, adopt) {
  const menu = input("examples");
  /** @type {Map<string, () => Kept>} */
  const choices = new Map();
  /** @type {(label: string, entries: [string, string, () => Kept][]) => HTMLElement | string} */
  const group = (label, entries) => {
    const made = Object.assign(document.createElement("optgroup"), { label });
    for (const [value, text, choice] of entries) made.append(choices.set(value, choice) && new Option(text, value));
    return entries.length > 0 ? made : "";
  };
  const fill = () => {
    const others = earlier().filter(({ id }) => id !== work.id);
    menu.replaceChildren(
      new Option("Examples", ""),
      group("Examples", examples.map(({ title, goal, ...program }) => [program.name, title, () => fresh(program, goal)])),
      group("Your earlier work", others.map((kept) => [kept.id, `${kept.saved.name}: ${kept.saved.goal.slice(0, 40)}`, () => kept])),
      group("Your own", [["new", "An empty program", () => fresh({ name: "program.pl", syntax: "prolog", source: "" }, "")]]),
    );
  };
  menu.onchange = async () => {
    const choice = choices.get(menu.value);
    if (choice) await adopt(choice());
  };
  return fill;
}

/**
 * Follows the file that the server was started on. Edits on the page are never overwritten unasked.
 * @param {() => unknown} onEdit
 */
export function watchDisk(onEdit) {
  /** @type {import("./api.js").Replies["disk"]} */
  let seen = null;
  const compare = () => {
    const text = seen?.source.replace(/\r\n?/g, "\n") ?? work.original;
    if (!work.followsDisk || text === work.original) return;
    const load = () => {
      editor.text = work.original = text;
      notify();
      onEdit();
    };
    if (editor.text === work.original || editor.text === text) return load();
    work.original = text;
    notify(`${baseName()} has changed on disk, and you have edited it here.`, button("Load it from disk", load), button("Keep my edits", () => notify()));
  };
  const look = async () => {
    seen = (await call("disk", { stamp: seen?.stamp }, { isQuiet: true }).catch((error) => void messagesOf(error))) ?? seen;
    compare();
    setTimeout(look, WATCH);
  };
  void look();
}

/**
 * @param {import("./api.js").Example[]} examples @param {Adopt} adopt @param {() => string} picture the view, as SVG
 * @returns {() => void} brings the list of earlier work up to date
 */
export function connectFiles(examples, adopt, picture) {
  element("open").onclick = () => input("file").click();
  input("file").onchange = () => open(input("file").files?.[0], adopt).finally(() => (input("file").value = ""));
  addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
  addEventListener("drop", (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    void open(event.dataTransfer.files[0], adopt);
  });
  addEventListener("hashchange", () => {
    const kept = linked();
    if (kept) adopt(kept);
  });
  element("save").onclick = () => download(`${stem()}.exploration.json`, JSON.stringify(work.saved), "application/json");
  element("download").onclick = () => download(baseName(), editor.text, "text/plain");
  element("link").onclick = copyLink;
  element("export").onclick = () => exportView(picture(), "svg");
  element("export-png").onclick = () => exportView(picture(), "png");
  return connectExamples(examples, adopt);
}
