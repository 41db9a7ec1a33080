// What lies over the 3D view: pins on the places that checks name, the axes, and a scale bar.

import { html, setAttributes, svg } from "./dom.js";
import { roundStep } from "./numbers.js";

const AXIS_PIXELS = 20;
const SHORTEST_BAR_PIXELS = 36;

export class Overlay {
  constructor(stage, mechanism, marks) {
    this.pins = marks.flatMap(({ place, status, title }) => {
      const copy = mechanism.copies.find(({ part }) => part.name === place?.part);
      if (!copy) return [];
      const element = html("div", { class: `pin ${status}` }, html("span", {}, title));
      return [{ element, object: copy.object, point: new THREE.Vector3(...place.point) }];
    });
    this.axes = ["X", "Y", "Z"].map((name) => ({ line: svg("line"), text: svg("text", {}, name) }));
    this.bar = html("div", { class: "scale-bar" });
    const axes = svg("svg", { class: "axes", viewBox: "-34 -34 68 68" }, ...this.axes.flatMap(Object.values));
    stage.append(axes, this.bar, ...this.pins.map(({ element }) => element).reverse());
  }

  update(camera, widthInPixels) {
    for (const { element, object, point } of this.pins) {
      const { x, y } = point.clone().applyMatrix4(object.matrix).project(camera);
      element.hidden = !object.visible;
      element.classList.toggle("leftward", x > 0.2);
      Object.assign(element.style, { left: `${50 + 50 * x}%`, top: `${50 - 50 * y}%` });
    }
    this.axes.forEach(({ line, text }, index) => {
      const { x, y } = new THREE.Vector3().setFromMatrixColumn(camera.matrixWorldInverse, index);
      const length = Math.hypot(x, y);
      const labelReach = length > 0.1 ? AXIS_PIXELS + 8 / length : 0;
      setAttributes(line, { x2: AXIS_PIXELS * x, y2: -AXIS_PIXELS * y });
      setAttributes(text, { x: labelReach * x, y: -labelReach * y, opacity: labelReach ? 1 : 0 });
    });
    const widthInMm = (camera.right - camera.left) / camera.zoom;
    const length = roundStep((SHORTEST_BAR_PIXELS * widthInMm) / widthInPixels);
    // As a share of the width, it stays true when the picture is scaled for print.
    this.bar.style.width = `${(100 * length) / widthInMm}%`;
    this.bar.textContent = `${Number(length.toPrecision(1))} mm`;
  }
}
