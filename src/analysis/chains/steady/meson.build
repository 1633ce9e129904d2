core_sources += files(
  'pn-steady.c',
  'pn-token-distribution.c',
)
