core_sources += files(
  'pn-analyses.c',
  'pn-number-list.c',
  'pn-plot.c',
  'pn-request.c',
  'pn-result.c',
  'pn-shard.c',
  'pn-study.c',
  'pn-table.c',
  'pn-views.c',
)

subdir('chains')
subdir('compare')
subdir('equivalence')
subdir('export')
subdir('fluid')
subdir('graph')
subdir('measures')
subdir('net-chain')
subdir('simulation')
subdir('structure')
