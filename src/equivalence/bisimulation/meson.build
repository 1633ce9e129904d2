core_sources += files(
  'pn-backward.c',
  'pn-forward.c',
)
