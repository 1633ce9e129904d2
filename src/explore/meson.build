core_sources += files(
  'pn-enabling.c',
  'pn-forecast.c',
  'pn-graph.c',
  'pn-growth.c',
  'pn-moves.c',
  'pn-net-generator.c',
  'pn-packing.c',
  'pn-search.c',
  'pn-space.c',
  'pn-store.c',
)
