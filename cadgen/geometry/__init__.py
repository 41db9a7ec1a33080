"""Curves, envelopes and fitting, free of the CAD kernel. A point in the plane is a complex number x + iy, in mm."""
