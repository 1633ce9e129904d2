core_sources += files(
  'pn-measure.c',
)
