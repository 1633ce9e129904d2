core_sources += files(
  'pn-greatspn.c',
  'pn-netdef-read.c',
  'pn-pnpro-expr.c',
  'pn-pnpro-read.c',
  'pn-pnpro-write.c',
)
