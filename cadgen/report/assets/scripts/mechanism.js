// The parts as three.js objects, posed by input angle.

import { locate } from "./numbers.js";
import { CREASE_ANGLE, surfaceOf } from "./surface.js";

export const EDGE_COLOUR = "#1b2430";

// A part is this much darker at its bottom face than at its top.
const BOTTOM_SHADE = 0.3;

// A pose is the upper three rows of a 4×4 matrix.
const POSE_LENGTH = 12;

// The room that the mechanism needs is judged at so many angles of its cycle.
const SWEEP_STEPS = 48;

function poseAt(poses, frame) {
  return new THREE.Matrix4().set(...poses.subarray(POSE_LENGTH * frame, POSE_LENGTH * (frame + 1)), 0, 0, 0, 1);
}

/** Between two poses by turning and shifting, so that the part keeps its shape. */
function blended(before, after, share) {
  const [from, to] = [before, after].map((pose) => {
    const terms = [new THREE.Vector3(), new THREE.Quaternion(), new THREE.Vector3()];
    pose.decompose(...terms);
    return terms;
  });
  return before.compose(from[0].lerp(to[0], share), from[1].slerp(to[1], share), from[2].lerp(to[2], share));
}

/** Lamps light all level faces alike, so without this a groove's floor could not be told from the face beside it. */
function shadedByHeight(geometry) {
  geometry.computeBoundingBox();
  const { min, max } = geometry.boundingBox;
  const corners = geometry.getAttribute("position");
  const depth = (corner) => (max.z - corners.getZ(corner)) / (max.z - min.z);
  const shades = corners.array.map((_, index) => 1 - BOTTOM_SHADE * depth(Math.floor(index / 3)));
  return geometry.setAttribute("color", new THREE.BufferAttribute(shades, 3));
}

function axisThrough({ boundingBox: { min, max } }) {
  const overhang = (max.x - min.x) / 6;
  const ends = [min.z - overhang, max.z + overhang].map((z) => new THREE.Vector3(0, 0, z));
  return new THREE.BufferGeometry().setFromPoints(ends);
}

/** One shaded body with its edges, to be cloned for each copy of the part. */
function modelOf(part, { vertices, triangles, edges }) {
  const indexed = (indices) =>
    new THREE.BufferGeometry()
      .setAttribute("position", new THREE.BufferAttribute(vertices, 3))
      .setIndex(new THREE.BufferAttribute(indices, 1));
  const body = new THREE.Mesh(
    shadedByHeight(THREE.toCreasedNormals(indexed(triangles), CREASE_ANGLE)),
    new THREE.MeshPhongMaterial({
      color: part.colour,
      vertexColors: true,
      specular: "#303030",
      shininess: 28,
      opacity: part.opacity,
      transparent: part.opacity < 1,
      // Faces stand back a little, so that the edges on them are never hidden.
      polygonOffset: true,
      polygonOffsetFactor: 1,
      polygonOffsetUnits: 1,
    }),
  );
  const creases = new Uint32Array(edges.flatMap(({ from, to, crease }) => (crease ? [from, to] : [])));
  const ink = new THREE.LineBasicMaterial({ color: EDGE_COLOUR, transparent: true, opacity: 0.8 * part.opacity });
  body.add(new THREE.LineSegments(indexed(creases), ink));
  if (part.showAxis) body.add(new THREE.LineSegments(axisThrough(body.geometry), ink));
  // Edges come after see-through faces, which thus hide their own far edges.
  for (const lines of body.children) lines.renderOrder = 1;
  body.matrixAutoUpdate = false;
  return body;
}

export class Mechanism {
  /** One for each placed part: its name, part, surface, poses and three.js object. */
  copies = [];
  hidden = new Set();

  constructor({ cycle, parts }) {
    this.cycle = cycle;
    this.parts = parts;
    for (const part of parts) {
      const surface = surfaceOf(part.shape);
      const model = modelOf(part, surface);
      for (const { name, poses } of part.copies) {
        this.copies.push({ name, poses, moves: poses?.length > POSE_LENGTH, part, surface, object: model.clone() });
      }
    }
    this.#layOutLooseParts();
  }

  get visibleCopies() {
    return this.copies.filter((copy) => copy.object.visible);
  }

  pose(angle) {
    const { index, share } = locate(this.cycle, angle) ?? { index: this.cycle.length - 1, share: 0 };
    for (const { poses, moves, part, object } of this.copies) {
      const pose = poseAt(poses, moves ? index : 0);
      object.matrix.copy(moves && share ? blended(pose, poseAt(poses, index + 1), share) : pose);
      object.updateMatrixWorld(true);
      // A linkage that locks has no pose at some angles.
      object.visible = !this.hidden.has(part) && object.matrix.elements.every(Number.isFinite);
    }
  }

  /** The box, along the axes that `frame` turns the world into, that the parts keep within over the whole cycle. */
  sweptBox(frame, copies = this.#inSight()) {
    const box = new THREE.Box3();
    const point = new THREE.Vector3();
    for (const { poses, surface } of copies) {
      const frames = poses.length / POSE_LENGTH;
      for (let index = 0; index < frames; index += Math.ceil(frames / SWEEP_STEPS)) {
        const matrix = poseAt(poses, index).premultiply(frame);
        if (!matrix.elements.every(Number.isFinite)) continue;
        for (let start = 0; start < surface.vertices.length; start += 3) {
          box.expandByPoint(point.fromArray(surface.vertices, start).applyMatrix4(matrix));
        }
      }
    }
    return box;
  }

  #inSight() {
    const shown = this.copies.filter(({ part }) => !this.hidden.has(part));
    return shown.some(({ part }) => part.keepInSight) ? shown.filter(({ part }) => part.keepInSight) : shown;
  }

  /** Parts that the design does not place lie in a row beside the rest. */
  #layOutLooseParts() {
    const world = new THREE.Matrix4();
    const shifted = (x) => new Float32Array([1, 0, 0, x, 0, 1, 0, 0, 0, 0, 1, 0]);
    for (const copy of this.copies.filter(({ poses }) => !poses)) {
      const taken = this.sweptBox(
        world,
        this.copies.filter(({ poses }) => poses),
      );
      const { min, max } = this.sweptBox(world, [{ ...copy, poses: shifted(0) }]);
      copy.poses = shifted(taken.isEmpty() ? 0 : taken.max.x - min.x + (max.x - min.x) / 8);
    }
  }
}
