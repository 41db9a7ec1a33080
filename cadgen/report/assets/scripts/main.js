// Starts the page. The modules are joined into one script in the order of their imports, so their top-level names
// must differ. THREE is the bundle that comes before them.

import { Clock, connectTransport } from "./clock.js";
import { readData } from "./data.js";
import { Plot } from "./plot.js";
import { Viewer } from "./viewer.js";

function connectChecks(clock) {
  for (const button of document.querySelectorAll("button[data-angle]")) {
    button.addEventListener("click", () => {
      clock.seek(Number(button.dataset.angle));
      document.querySelector("#viewer, #plots")?.scrollIntoView({ block: "nearest" });
    });
  }
}

async function start() {
  const { scene, plots, marks, end } = await readData();
  const clock = new Clock(end);
  const failure = marks.find(({ status, angle }) => status === "fail" && angle !== null);
  const transport = document.getElementById("transport");
  if (transport) connectTransport(transport, clock, marks);
  connectChecks(clock);
  document.querySelectorAll(".plot").forEach((figure, index) => new Plot(figure, plots[index], marks, clock));
  const viewer = scene.parts.length ? new Viewer(document.getElementById("viewer"), scene, marks, clock) : null;
  if (failure) clock.seek(failure.angle);
  else if (transport && viewer && !matchMedia("(prefers-reduced-motion: reduce)").matches) clock.play();
  addEventListener("beforeprint", () => {
    clock.pause();
    viewer?.paint();
  });
  // For tests, and for scripts that take pictures.
  window.cadgen = { clock, viewer };
}

start().catch((error) => {
  document.getElementById("too-old").hidden = false;
  throw error;
});
