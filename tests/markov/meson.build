core_tests += files(
  'test-components.c',
  'test-extremes.c',
  'test-stationary.c',
  'test-transient.c',
)
