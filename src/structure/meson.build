core_sources += files(
  'pn-bounds.c',
  'pn-semiflows.c',
  'pn-shortest-paths.c',
  'pn-tableau.c',
  'pn-vector.c',
)
