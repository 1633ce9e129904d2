core_sources += files(
  'pn-graph-analysis.c',
  'pn-summary.c',
)
