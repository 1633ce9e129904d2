core_sources += files(
  'pn-computed.c',
  'pn-estimate.c',
  'pn-experiment-notes.c',
  'pn-experiment-plots.c',
  'pn-experiment-report.c',
  'pn-experiment-run.c',
  'pn-experiment-sums.c',
  'pn-experiment.c',
  'pn-histogram-plot.c',
  'pn-rare-events.c',
  'pn-simulation.c',
  'pn-term-range.c',
)
