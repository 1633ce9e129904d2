core_sources += files(
  'pn-geometry.c',
  'pn-latex.c',
  'pn-lettering.c',
  'pn-net-palette.c',
  'pn-outline.c',
  'pn-picture.c',
  'pn-series-look.c',
)

subdir('export')
subdir('graph')
subdir('net')
subdir('plot')
subdir('table')
