core_tests += files(
  'test-command.c',
  'test-estimates.c',
  'test-simulator.c',
  'test-solvers.c',
  'test-timeline.c',
)
