core_sources += files(
  'pn-expr-rename.c',
  'pn-expr.c',
  'pn-label.c',
  'pn-level-line.c',
  'pn-name.c',
  'pn-operation-exact.c',
  'pn-operation-real.c',
  'pn-operation-small.c',
  'pn-program.c',
  'pn-range.c',
)
