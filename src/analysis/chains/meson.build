core_sources += files(
  'pn-averages.c',
  'pn-chain-report.c',
  'pn-distribution.c',
  'pn-largest.c',
)

subdir('steady')
subdir('sweep')
subdir('transient')
