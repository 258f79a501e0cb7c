import { Viewer, connectZoomButtons, element } from "./viewer.js";

const steps = [...document.querySelectorAll("template")];
const viewer = new Viewer(element("picture"));
let current = 0;

/** @param {number} step */
function go(step) {
  if (!steps[step]) return;
  current = step;
  viewer.show(steps[step].content.cloneNode(true));
  viewer.fit(1);
  viewer.reveal(viewer.nodes.findIndex((node) => node.matches(".taken")));
  element("title").textContent = steps[step].dataset.title ?? "";
  element("caption").textContent = steps[step].dataset.caption ?? "";
  element("count").textContent = `${step + 1} of ${steps.length}`;
  element("previous").toggleAttribute("disabled", step === 0);
  element("next").toggleAttribute("disabled", step === steps.length - 1);
}

/** Folds or unfolds a node. @param {number} folded */
viewer.onActivate = (folded) => {
  if (!viewer.nodes.some((_, id) => viewer.parentOf(id) === folded)) return;
  viewer.nodes[folded].classList.toggle("folded");
  viewer.nodes.forEach((node, id) => {
    const above = viewer.nodes[viewer.parentOf(id) ?? -1];
    node.classList.toggle("away", above?.matches(".folded, .away") ?? false);
  });
  for (const edge of viewer.stage.querySelectorAll(".edge")) {
    edge.classList.toggle("away", viewer.nodes[Number(edge.getAttribute("data-to"))].matches(".away"));
  }
};

element("previous").onclick = () => go(current - 1);
element("next").onclick = () => go(current + 1);
connectZoomButtons(viewer);
addEventListener("keydown", (event) => {
  if (event.key === "PageDown" || event.key === "n") go(current + 1);
  if (event.key === "PageUp" || event.key === "p") go(current - 1);
});
go(0);
document.title = steps[0]?.dataset.title || "s-res";
