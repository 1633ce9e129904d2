core_sources += files(
  'pn-extension.c',
  'pn-pipe-read.c',
  'pn-pnml-grammar.c',
  'pn-pnml-read.c',
  'pn-pnml-tools.c',
  'pn-pnml-write.c',
)
