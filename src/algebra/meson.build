core_sources += files(
  'pn-algebra-edit.c',
  'pn-algebra.c',
  'pn-petri-box-bag.c',
  'pn-petri-box-net.c',
  'pn-petri-box-transitions.c',
  'pn-petri-box.c',
  'pn-source-map.c',
  'pn-source-parse.c',
  'pn-source-resolve.c',
  'pn-source.c',
  'pn-stratify.c',
  'pn-token.c',
)
