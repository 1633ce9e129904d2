core_sources += files(
  'pn-chain-source.c',
  'pn-export-chain.c',
  'pn-export-graph.c',
  'pn-export-prism.c',
  'pn-export-storm.c',
  'pn-sink.c',
)
