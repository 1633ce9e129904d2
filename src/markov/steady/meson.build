core_sources += files(
  'pn-absorption.c',
  'pn-aggregation-level.c',
  'pn-aggregation.c',
  'pn-extrapolation.c',
  'pn-first-passage.c',
  'pn-fixed-point.c',
  'pn-gauss-seidel.c',
  'pn-long-run.c',
  'pn-stationary.c',
)
