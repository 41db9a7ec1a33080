"""Shop drawings. `sheets` lays a part out once, as marks on paper; `pdf` and `dxf` each write those marks down.

Points are complex numbers, in mm on the paper unless a name says that they are on the part.
"""
