core_tests += files(
  'test-components.c',
  'test-evolve.c',
  'test-extremes.c',
  'test-stationary.c',
)
