"""Packs plain data and numpy arrays into two texts for the page. `assets/scripts/data.js` reads them."""

import base64
import json
import zlib
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

# A browser's typed arrays must start on a multiple of their item size.
_ALIGNMENT = 4

# Floats deflate hardly better at the slower levels.
_FASTEST = 1


@dataclass(frozen=True)
class Packed:
    """Neither text holds a `<`, so neither can end the script element that it stands in."""

    json: str  # the data, with a reference in place of each array
    arrays: str  # the arrays' bytes, deflated, in base 64

    def __len__(self) -> int:
        return len(self.json) + len(self.arrays)


def pack(data: object) -> Packed:
    """Arrays are flattened, to 32-bit floats or to unsigned integers. Equal arrays are stored once."""
    starts: dict[bytes, int] = {}
    stored = bytearray()

    def reference(array: NDArray[Any]) -> dict[str, Any]:
        kind = "float32" if array.dtype.kind == "f" else "uint16" if array.max(initial=0) < 2**16 else "uint32"
        with np.errstate(over="ignore"):
            content = array.astype(np.dtype(kind).newbyteorder("<")).tobytes()
        if content not in starts:
            starts[content] = len(stored)
            stored.extend(content + bytes(-len(content) % _ALIGNMENT))
        return {"array": kind, "start": starts[content], "length": array.size}

    text = json.dumps(data, default=reference, allow_nan=False, separators=(",", ":"))
    return Packed(text.replace("<", "\\u003c"), base64.b64encode(zlib.compress(stored, _FASTEST)).decode())
