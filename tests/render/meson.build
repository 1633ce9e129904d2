core_tests += files(
  'test-axis.c',
  'test-chart.c',
  'test-colours.c',
  'test-graph-drawing.c',
  'test-latex.c',
  'test-nets.c',
  'test-result-export.c',
)
