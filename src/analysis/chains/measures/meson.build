core_sources += files(
  'pn-measuring.c',
)
