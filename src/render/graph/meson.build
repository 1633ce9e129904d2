core_sources += files(
  'pn-graph-drawing.c',
  'pn-graph-layout.c',
)
