core_sources += files(
  'pn-averages.c',
  'pn-chain-options.c',
  'pn-chain-report.c',
  'pn-distribution.c',
  'pn-firings.c',
  'pn-largest.c',
  'pn-net-chain.c',
)

subdir('measures')
subdir('steady')
subdir('sweep')
subdir('transient')
