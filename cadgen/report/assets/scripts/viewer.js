// The 3D view: its camera and controls. It paints only when something has changed, and only while on screen.

import { html, pointerIn, showTip, swatch } from "./dom.js";
import { Mechanism } from "./mechanism.js";
import { Overlay } from "./overlay.js";
import { painterFor } from "./painters.js";

// A view straight along the up axis leans this little, which settles which way round it is.
const LEAN = 1e-4;

// From where each view looks, by the axis that is up on the screen.
const VIEWS = {
  y: { top: [0, 0, 1], front: [0, -1, LEAN], side: [1, 0, 0] },
  z: { top: [0, -LEAN, 1], front: [0, -1, 0], side: [1, 0, 0] },
};

// The view is this much larger than the room that the mechanism sweeps.
const BREATHING_ROOM = 1.14;

// Denser screens gain little, and cost a phone dearly.
const MOST_PIXEL_RATIO = 2;

/** A flat mechanism is seen nearly face on; a deep one from further round, past the parts in front. */
function obliqueView(mechanism, up) {
  if (up === "z") return [0.55, -1, 0.5];
  const size = mechanism.sweptBox(new THREE.Matrix4()).getSize(new THREE.Vector3());
  const depth = Math.min(size.z / Math.min(size.x, size.y) || 0, 1) ** 2.5;
  return [0.32 + 1.1 * depth, 0.32 + 0.35 * depth, 1];
}

export class Viewer {
  #onScreen = true;
  #stale = false;
  #request = null;

  constructor(figure, scene, marks, clock) {
    this.stage = figure.querySelector(".stage");
    this.canvas = figure.querySelector("canvas");
    this.clock = clock;
    this.mechanism = new Mechanism(scene);
    this.views = { ...VIEWS[scene.up], oblique: obliqueView(this.mechanism, scene.up) };
    this.camera = new THREE.OrthographicCamera();
    this.camera.up.set(0, Number(scene.up === "y"), Number(scene.up === "z"));
    this.painter = painterFor(this.canvas, this.mechanism, this.camera);
    this.overlay = new Overlay(this.stage, this.mechanism, marks);
    const shaded = this.canvas.dataset.painter === "shaded";
    figure.querySelector(".no-webgl").hidden = shaded;
    this.#connectOrbit();
    this.#connectTools(figure);
    this.#nameOnHover(figure.querySelector(".tip"));
    this.look(!shaded && scene.up === "y" ? "top" : "oblique");
    clock.follow(() => this.#changed());
    this.canvas.addEventListener("webglcontextrestored", () => this.#changed());
    new ResizeObserver(() => this.#resize()).observe(this.stage);
    new IntersectionObserver((entries) => {
      this.#onScreen = entries.at(-1).isIntersecting;
      if (this.#stale) this.#changed();
    }).observe(this.stage);
  }

  /** Takes up a named view, with the whole cycle's motion in sight. */
  look(view) {
    const { camera, orbit } = this;
    const direction = new THREE.Vector3(...this.views[view]).normalize();
    const toWorld = new THREE.Matrix4().lookAt(direction, new THREE.Vector3(), camera.up);
    const box = this.mechanism.sweptBox(toWorld.clone().invert());
    if (box.isEmpty()) box.set(new THREE.Vector3(-1, -1, -1), new THREE.Vector3(1, 1, 1));
    this.room = box.getSize(new THREE.Vector3()).multiplyScalar(BREATHING_ROOM);
    const distance = 4 * this.room.length();
    box.getCenter(orbit.target).applyMatrix4(toWorld);
    camera.position.copy(orbit.target).addScaledVector(direction, distance);
    Object.assign(camera, { zoom: 1, near: 0, far: 2 * distance });
    this.#frame();
    orbit.update();
    this.#showView(view);
  }

  paint() {
    this.#stale = false;
    this.mechanism.pose(this.clock.angle);
    this.camera.updateMatrixWorld();
    this.painter.paint();
    this.overlay.update(this.camera, this.stage.clientWidth);
  }

  #changed() {
    this.#stale = true;
    if (!this.#onScreen) return;
    this.#request ??= requestAnimationFrame(() => {
      this.#request = null;
      if (this.#stale) this.paint();
    });
  }

  #frame() {
    const aspect = this.stage.clientWidth / this.stage.clientHeight;
    const half = Math.max(this.room.y, this.room.x / aspect) / 2;
    Object.assign(this.camera, { left: -half * aspect, right: half * aspect, top: half, bottom: -half });
    this.camera.updateProjectionMatrix();
    this.#changed();
  }

  #resize() {
    const { clientWidth: width, clientHeight: height } = this.stage;
    if (!width || !height) return;
    this.stage.style.setProperty("--painted-aspect", width / height);
    this.painter.resize(width, height, Math.min(devicePixelRatio, MOST_PIXEL_RATIO));
    this.#frame();
    this.paint();
  }

  #connectOrbit() {
    // The wheel scrolls the page until the view has been clicked, and a finger moved up or down always does.
    const holdBack = (event) => document.activeElement === this.canvas || event.ctrlKey || event.stopPropagation();
    this.stage.addEventListener("wheel", holdBack, { capture: true, passive: true });
    this.orbit = new THREE.OrbitControls(this.camera, this.canvas);
    this.canvas.style.touchAction = "pan-y";
    Object.assign(this.orbit, { zoomToCursor: true, minZoom: 0.2, maxZoom: 2000 });
    this.orbit.listenToKeyEvents(this.canvas);
    this.orbit.addEventListener("change", () => {
      this.#showView(null);
      this.#changed();
    });
  }

  #connectTools(figure) {
    this.buttons = [...figure.querySelectorAll("[data-view]")];
    for (const button of this.buttons) button.addEventListener("click", () => this.look(button.dataset.view));
    for (const part of this.mechanism.parts) {
      const tick = html("input", { type: "checkbox", checked: "" });
      tick.addEventListener("change", () => {
        this.mechanism.hidden[tick.checked ? "delete" : "add"](part);
        this.#changed();
      });
      figure.querySelector(".part-list div").append(html("label", {}, tick, swatch(part.colour), part.title));
    }
  }

  #showView(view) {
    for (const button of this.buttons) button.ariaPressed = button.dataset.view === view;
  }

  #nameOnHover(tip) {
    const ray = new THREE.Raycaster();
    this.canvas.addEventListener("pointerleave", () => (tip.hidden = true));
    this.canvas.addEventListener("pointermove", (event) => {
      tip.hidden = true;
      if (event.buttons) return;
      const [x, y] = pointerIn(this.canvas, event);
      const { clientWidth: width, clientHeight: height } = this.canvas;
      ray.setFromCamera(new THREE.Vector2((2 * x) / width - 1, 1 - (2 * y) / height), this.camera);
      const copies = this.mechanism.visibleCopies;
      const [hit] = ray.intersectObjects(
        copies.map(({ object }) => object),
        false,
      );
      if (hit) showTip(tip, [x, y], copies.find(({ object }) => object === hit.object).part.title);
    });
  }
}
