core_sources += files(
  'pn-inversion.c',
  'pn-level-transient.c',
  'pn-sericola.c',
)
