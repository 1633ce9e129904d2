core_sources += files(
  'pn-fluid-change.c',
  'pn-mean.c',
  'pn-moves.c',
  'pn-reached.c',
  'pn-throughput.c',
  'pn-time-until.c',
  'pn-trace.c',
)
