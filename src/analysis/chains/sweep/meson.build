core_sources += files(
  'pn-line-search.c',
  'pn-sweep-grid.c',
  'pn-sweep-optimum.c',
  'pn-sweep-report.c',
  'pn-sweep-solve.c',
  'pn-sweep.c',
)
