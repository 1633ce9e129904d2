core_sources += files(
  'pn-axis.c',
  'pn-chart.c',
  'pn-decimator.c',
  'pn-plot-area.c',
  'pn-read-out.c',
)
