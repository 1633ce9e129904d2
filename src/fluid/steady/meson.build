core_sources += files(
  'pn-eigen.c',
  'pn-level-capacity.c',
  'pn-level-stationary.c',
  'pn-spectrum.c',
)
