core_sources += files(
  'pn-absorption.c',
  'pn-aggregation-level.c',
  'pn-aggregation.c',
  'pn-extrapolation.c',
  'pn-fixed-point.c',
  'pn-gauss-seidel.c',
  'pn-stationary.c',
)
