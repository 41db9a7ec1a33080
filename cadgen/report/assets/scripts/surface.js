// A part's surface as triangles and edges: from its mesh, or by extruding its outlines.

// Faces that meet at more than this have an edge drawn between them. The facets of a round wall meet at less.
export const CREASE_ANGLE = (18 * Math.PI) / 180;

// An arc becomes chords that turn by no more than this, so that even a pin looks round.
const CHORD_TURN = (6 * Math.PI) / 180;

// So many chords are shared among a part's arcs, which keeps a gear of very many teeth light.
const MOST_CHORDS = 60000;

/** The corners of a polygon, from rows of x, y and the sweep of the arc from there to the next row. */
function flattened(arcs, chordTurn) {
  const corners = [];
  for (let row = 0; row < arcs.length; row += 3) {
    const next = (row + 3) % arcs.length;
    const [x, y, sweep] = arcs.subarray(row, row + 3);
    const chord = new THREE.Vector2(arcs[next] - x, arcs[next + 1] - y);
    const steps = Math.ceil(Math.abs(sweep) / chordTurn);
    corners.push(new THREE.Vector2(x, y));
    for (let step = 1; step < steps; step++) {
      const swept = (sweep * step) / steps;
      const reach = (chord.length() * Math.sin(swept / 2)) / Math.sin(sweep / 2);
      const heading = chord.angle() + (swept - sweep) / 2;
      corners.push(new THREE.Vector2(x + reach * Math.cos(heading), y + reach * Math.sin(heading)));
    }
  }
  return corners;
}

/** The outline comes first and then the holes, each with the material on its left. */
function extruded({ loops, thickness }) {
  const turning = (arcs) => arcs.reduce((sum, value, index) => sum + (index % 3 === 2 ? Math.abs(value) : 0), 0);
  const chordTurn = Math.max(CHORD_TURN, loops.reduce((sum, arcs) => sum + turning(arcs), 0) / MOST_CHORDS);
  // The outline sets the look of a part, and a large plain one needs finer chords than a hole.
  const rings = loops.map((arcs, index) => flattened(arcs, index || arcs.length > 600 ? chordTurn : chordTurn / 3));
  const faces = THREE.ShapeUtils.triangulateShape(rings[0], rings.slice(1));
  const corners = rings.flat();
  const top = corners.length;
  const triangles = faces.flatMap(([a, b, c]) => [c, b, a, top + a, top + b, top + c]);
  let first = 0;
  for (const ring of rings) {
    for (let index = 0; index < ring.length; index++) {
      const [here, next] = [first + index, first + ((index + 1) % ring.length)];
      triangles.push(here, next, top + next, here, top + next, top + here);
    }
    first += ring.length;
  }
  const vertices = [0, thickness].flatMap((z) => corners.flatMap(({ x, y }) => [x, y, z]));
  return { vertices: new Float32Array(vertices), triangles: new Uint32Array(triangles) };
}

/** Each edge once: its two vertices, the triangles on either side, and whether those meet in a crease. */
function edgesOf(vertices, triangles) {
  const corner = (index) => new THREE.Vector3().fromArray(vertices, 3 * triangles[index]);
  const normals = [];
  const edges = new Map();
  for (let face = 0; face < triangles.length / 3; face++) {
    const [a, b, c] = [0, 1, 2].map((side) => corner(3 * face + side));
    normals.push(b.sub(a).cross(c.sub(a)).normalize());
    for (let side = 0; side < 3; side++) {
      const [from, to] = [triangles[3 * face + side], triangles[3 * face + ((side + 1) % 3)]];
      const key = Math.min(from, to) * vertices.length + Math.max(from, to);
      const edge = edges.get(key);
      if (!edge) edges.set(key, { from, to, left: face, right: face, crease: true });
      else Object.assign(edge, { right: face, crease: isCrease(normals[face], normals[edge.left]) });
    }
  }
  return [...edges.values()];
}

function isCrease(normal, other) {
  const bothHaveArea = normal.lengthSq() > 0 && other.lengthSq() > 0;
  return bothHaveArea && normal.dot(other) < Math.cos(CREASE_ANGLE);
}

export function surfaceOf(shape) {
  const { vertices, triangles } = shape.loops ? extruded(shape) : shape;
  return { vertices, triangles, edges: edgesOf(vertices, triangles) };
}
