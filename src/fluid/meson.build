core_sources += files(
  'pn-fluid-model.c',
)

subdir('doubling')
subdir('level')
subdir('steady')
subdir('transient')
