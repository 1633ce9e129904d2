core_sources += files(
  'pn-computed.c',
  'pn-estimate.c',
  'pn-experiment-plots.c',
  'pn-experiment-report.c',
  'pn-experiment-run.c',
  'pn-experiment-sums.c',
  'pn-experiment.c',
  'pn-histogram-plot.c',
  'pn-simulation-part.c',
  'pn-simulation.c',
)
