"use strict";

// A slider shows one step of its stepper: a run of a pass, with its shaders, or a mip level.
for (const slider of document.querySelectorAll(".stepper > label > input")) {
  const stepper = slider.closest(".stepper");
  const steps = [...stepper.querySelectorAll(":scope > .step")];
  const show = () => {
    const chosen = steps[slider.valueAsNumber];
    steps.forEach(step => { step.hidden = step !== chosen; });
    slider.nextElementSibling.textContent = chosen.dataset.label;
    if (chosen.dataset.program === undefined) return;
    for (const program of stepper.closest(".pass").querySelectorAll(".program")) {
      program.hidden = program.dataset.program !== chosen.dataset.program;
    }
  };
  slider.addEventListener("input", show);
  show();
}

// Pointing at a pass in the diagram leaves only its own arrows.
for (const node of document.querySelectorAll(".flow [data-row]")) {
  const mark = isPointedAt => document.querySelectorAll(".flow .edge").forEach(edge => {
    const isOwn = [edge.dataset.from, edge.dataset.to].includes(node.dataset.row);
    edge.classList.toggle("faint", isPointedAt && !isOwn);
  });
  node.addEventListener("pointerenter", () => mark(true));
  node.addEventListener("pointerleave", () => mark(false));
}

for (const link of document.querySelectorAll("a.directive")) {
  link.addEventListener("click", () => document.getElementById(link.getAttribute("href").slice(1))?.setAttribute("open", ""));
}

// Paper cannot unfold a list, so printing opens them all.
addEventListener("beforeprint", () => {
  const folded = document.querySelectorAll("details:not([open])");
  folded.forEach(details => { details.open = true; });
  addEventListener("afterprint", () => folded.forEach(details => { details.open = false; }), { once: true });
});

// The zoom. `x` and `y` are the picture's corner on the canvas.
const dialog = document.getElementById("zoom");
const canvas = dialog.querySelector("canvas");
const zoom = { source: document.createElement("canvas"), scale: 1, x: 0, y: 0 };
const LARGEST_SCALE = 128;

function drawZoom() {
  [canvas.width, canvas.height] = [canvas.clientWidth, canvas.clientHeight];
  const context = canvas.getContext("2d");
  context.imageSmoothingEnabled = zoom.scale < 1;
  context.setTransform(zoom.scale, 0, 0, zoom.scale, zoom.x, zoom.y);
  context.drawImage(zoom.source, 0, 0);
}

function zoomBy(factor, x, y) {
  const scale = Math.min(Math.max(zoom.scale * factor, 1 / 16), LARGEST_SCALE);
  zoom.x = x - (x - zoom.x) * scale / zoom.scale;
  zoom.y = y - (y - zoom.y) * scale / zoom.scale;
  zoom.scale = scale;
  drawZoom();
}

async function openZoom(picture) {
  const image = new Image();
  image.src = document.querySelector(picture.firstElementChild.getAttribute("href")).getAttribute("href");
  await image.decode();
  [zoom.source.width, zoom.source.height] = [image.width, image.height];
  zoom.source.getContext("2d", { willReadFrequently: true }).drawImage(image, 0, 0);
  dialog.querySelector("b").textContent = picture.getAttribute("aria-label");
  dialog.querySelector("output").textContent = "The wheel zooms, and dragging moves.";
  dialog.showModal();
  zoom.scale = Math.min(canvas.clientWidth / image.width, canvas.clientHeight / image.height);
  zoom.x = (canvas.clientWidth - zoom.scale * image.width) / 2;
  zoom.y = (canvas.clientHeight - zoom.scale * image.height) / 2;
  drawZoom();
}

for (const picture of document.querySelectorAll(".picture")) {
  picture.addEventListener("click", () => openZoom(picture));
  picture.addEventListener("keyup", event => event.key === " " && openZoom(picture));
  picture.addEventListener("keydown", event => event.key === " " && event.preventDefault());
}
for (const button of dialog.querySelectorAll("[data-zoom]")) {
  button.addEventListener("click", () => zoomBy(Number(button.dataset.zoom), canvas.width / 2, canvas.height / 2));
}
dialog.querySelector("[data-close]").addEventListener("click", () => dialog.close());
canvas.addEventListener("wheel", event => {
  event.preventDefault();
  zoomBy(event.deltaY < 0 ? 1.25 : 0.8, event.offsetX, event.offsetY);
}, { passive: false });
canvas.addEventListener("pointermove", event => {
  if (event.buttons) {
    zoom.x += event.movementX;
    zoom.y += event.movementY;
    drawZoom();
  }
  const x = Math.floor((event.offsetX - zoom.x) / zoom.scale);
  const y = Math.floor((event.offsetY - zoom.y) / zoom.scale);
  if (x < 0 || y < 0 || x >= zoom.source.width || y >= zoom.source.height) return;
  const [r, g, b] = zoom.source.getContext("2d").getImageData(x, y, 1, 1).data;
  dialog.querySelector("output").textContent = `Pixel ${x}, ${y} is shown as ${r}, ${g}, ${b}`;
});
