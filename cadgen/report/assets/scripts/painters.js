// Two ways to put a mechanism on a canvas: shaded with WebGL, or as outlines where there is none.

import { EDGE_COLOUR } from "./mechanism.js";

// Each lamp's strength, and where it stands as seen by the camera.
const LAMPS = [
  [1.75, -0.5, 0.65, 0.6],
  [0.95, 0.15, -0.1, 1],
];
const AMBIENT_LIGHT = 0.95;

const OUTLINE_FILL_OPACITY = 0.8;

class ShadedPainter {
  constructor(canvas, context, mechanism, camera) {
    this.renderer = new THREE.WebGLRenderer({ canvas, context });
    this.renderer.setClearAlpha(0);
    this.camera = camera;
    // The lamps go with the camera, so that no view is of a dark side.
    for (const [strength, ...from] of LAMPS) {
      const lamp = new THREE.DirectionalLight("white", strength);
      lamp.position.set(...from);
      camera.add(lamp, lamp.target);
    }
    this.scene = new THREE.Scene().add(camera, new THREE.AmbientLight("white", AMBIENT_LIGHT));
    for (const { object } of mechanism.copies) this.scene.add(object);
  }

  resize(width, height, pixelRatio) {
    this.renderer.setDrawingBufferSize(width, height, pixelRatio);
  }

  paint() {
    this.renderer.render(this.scene, this.camera);
  }
}

class OutlinePainter {
  constructor(canvas, mechanism, camera) {
    Object.assign(this, { canvas, mechanism, camera, pen: canvas.getContext("2d") });
  }

  resize(width, height, pixelRatio) {
    [this.canvas.width, this.canvas.height] = [width * pixelRatio, height * pixelRatio];
    Object.assign(this.pen, { lineWidth: pixelRatio, lineCap: "round", strokeStyle: EDGE_COLOUR });
  }

  /** The frame first, then from far to near. The fills are see-through, so a part that is drawn out of turn still shows. */
  paint() {
    this.pen.clearRect(0, 0, this.canvas.width, this.canvas.height);
    const projected = this.mechanism.visibleCopies.map((copy) => this.#projected(copy));
    for (const copy of projected.sort((a, b) => a.moves - b.moves || b.depth - a.depth)) this.#draw(copy);
  }

  #projected({ part, surface, object, moves }) {
    const { width, height } = this.canvas;
    const matrix = object.matrix.clone().premultiply(this.camera.matrixWorldInverse);
    matrix.premultiply(this.camera.projectionMatrix);
    const [x, y] = [0, 1].map(() => new Float32Array(surface.vertices.length / 3));
    const point = new THREE.Vector3();
    let depth = 0;
    for (let index = 0; index < x.length; index++) {
      point.fromArray(surface.vertices, 3 * index).applyMatrix4(matrix);
      [x[index], y[index]] = [((1 + point.x) * width) / 2, ((1 - point.y) * height) / 2];
      depth += point.z / x.length;
    }
    return { part, surface, moves, x, y, depth };
  }

  #draw({ part, surface: { triangles, edges }, x, y }) {
    const [faces, lines] = [new Path2D(), new Path2D()];
    const facing = new Uint8Array(triangles.length / 3).map((_, face) => {
      const [a, b, c] = triangles.subarray(3 * face, 3 * face + 3);
      return (x[b] - x[a]) * (y[c] - y[a]) < (y[b] - y[a]) * (x[c] - x[a]);
    });
    // The rim of the faces that look this way encloses the same region as they do, with far fewer lines.
    const rim = new Map();
    for (const { from, to, left, right, crease } of edges) {
      const isRim = facing[left] !== facing[right] || (left === right && facing[left]);
      if (isRim || (crease && facing[left])) {
        lines.moveTo(x[from], y[from]);
        lines.lineTo(x[to], y[to]);
      }
      const [tail, head] = facing[left] ? [from, to] : [to, from];
      if (isRim) rim.set(tail, [...(rim.get(tail) ?? []), head]);
    }
    for (const [first, heads] of rim) {
      while (heads.length) {
        faces.moveTo(x[first], y[first]);
        for (let at = heads.pop(); at !== undefined; at = rim.get(at)?.pop()) faces.lineTo(x[at], y[at]);
      }
    }
    Object.assign(this.pen, { fillStyle: part.colour, globalAlpha: OUTLINE_FILL_OPACITY * part.opacity });
    this.pen.fill(faces);
    this.pen.globalAlpha = part.opacity;
    this.pen.stroke(lines);
  }
}

export function painterFor(canvas, mechanism, camera) {
  // Keeping the drawing buffer lets the picture be printed and saved.
  const context = canvas.getContext("webgl2", { antialias: true, preserveDrawingBuffer: true });
  canvas.dataset.painter = context ? "shaded" : "outlines";
  return context
    ? new ShadedPainter(canvas, context, mechanism, camera)
    : new OutlinePainter(canvas, mechanism, camera);
}
