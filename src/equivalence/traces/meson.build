core_sources += files(
  'pn-trace-compare.c',
  'pn-trace.c',
  'pn-word-probe.c',
  'pn-word-span.c',
)
