"""Laws, grids, quadrature and the table cache. Nothing here knows a study."""
