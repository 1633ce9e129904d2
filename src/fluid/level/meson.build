core_sources += files(
  'pn-level-quantile.c',
  'pn-level-sample.c',
  'pn-level.c',
)
