core_sources += files(
  'pn-isomorphism-graphs.c',
  'pn-isomorphism-nets.c',
  'pn-isomorphism.c',
)
