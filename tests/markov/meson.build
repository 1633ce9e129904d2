core_tests += files(
  'test-components.c',
  'test-evolve.c',
  'test-stationary.c',
)
