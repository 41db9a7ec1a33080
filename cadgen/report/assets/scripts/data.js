// Reads the design's data out of the page. packing.py writes it.

const ARRAY_TYPES = { float32: Float32Array, uint16: Uint16Array, uint32: Uint32Array };

/** The data as plain objects, with a typed array wherever Python had a numpy array. */
export async function readData() {
  const text = atob(document.getElementById("arrays").textContent);
  const deflated = new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
  const stream = new Blob([deflated]).stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = await new Response(stream).arrayBuffer();
  return JSON.parse(document.getElementById("data").textContent, (_, value) =>
    value?.array ? new ARRAY_TYPES[value.array](bytes, value.start, value.length) : value,
  );
}
