"""How the kernel's state lies in memory.

All nodes share one record with a row for each quantity. The rows then lie at distances that the compiler knows, so
it can prove that they do not overlap, and vectorises the loops over them.
"""

import numpy as np

MAX_NODES = 4000
_ROW = 4296  # no power of two, which would put all rows in the same sets of the processor's cache

# Each line's nodes follow the last line's, after one idle node. Element i joins node i to the next, and has no length
# where a line ends.
_OF_NODES = (
    "x y z vx vy vz tx ty tz fx fy fz weight drag_across drag_along kick_across kick_along bed bed_spring bed_damper "
    "flow"
)
_OF_ELEMENTS = "dx dy dz pull length spring damper lowest highest total"
NODES = np.dtype(
    [(name, float, _ROW) for name in f"{_OF_NODES} {_OF_ELEMENTS}".split()]
    + [("count", np.int64), ("substeps", np.int64), ("step", float), ("current", float, 2)],
    align=True,
)
FAIRLEAD = np.dtype(
    [
        ("node", np.int64),
        ("holds", float),
        ("local", float, 3),
        ("at", float, 3),
        ("speed", float, 3),
        ("path", float, (4, 3)),
    ]
)
# A free point, and the line ends that are tied to it.
JOINT = np.dtype(
    [(name, float) for name in ("kick", "buoyancy", "layer", "drag", "flow", "bed")]
    + [(name, float, 3) for name in ("at", "speed", "load", "force")]
)
TIE = np.dtype([("node", np.int64), ("joint", np.int64)])
BODY = np.dtype(
    [(name, float, (6, 6)) for name in ("inverse_mass", "restoring", "linear", "quadratic")]
    + [(name, float, 6) for name in ("pose", "rate", "guess", "acceleration", "earlier", "spare", "force")]
    + [(name, float, 2) for name in ("towards", "current")]
    + [("wind_drag", float), ("wind_height", float), ("hub_height", float), ("newest", np.int64)]
)
# The columns of the loads on a floater, after the six of waves and the steady force.
WIND, HUB_WIND, THRUST = 6, 7, 8
