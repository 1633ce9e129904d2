core_sources += files(
  'pn-result-export.c',
)
