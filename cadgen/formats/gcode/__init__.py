"""Milling programs: contours of flat parts on three axes, and tracks of cylindrical cams on four."""
