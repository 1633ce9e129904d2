core_sources += files(
  'pn-fluid-model.c',
  'pn-level-quantile.c',
  'pn-level-sample.c',
  'pn-level.c',
)

subdir('doubling')
subdir('steady')
subdir('transient')
