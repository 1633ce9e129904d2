core_sources += files(
  'pn-analyses.c',
  'pn-number-list.c',
  'pn-plot.c',
  'pn-request.c',
  'pn-result.c',
  'pn-shard.c',
  'pn-study.c',
  'pn-table.c',
)

subdir('chains')
subdir('equivalence')
subdir('export')
subdir('fluid')
subdir('graph')
subdir('measures')
subdir('simulation')
subdir('structure')
