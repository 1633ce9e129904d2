core_sources += files(
  'pn-checker.c',
  'pn-formula-parse.c',
  'pn-formula.c',
)
