core_sources += files(
  'pn-boundary-value.c',
  'pn-censored.c',
  'pn-dense.c',
  'pn-doubling.c',
)
