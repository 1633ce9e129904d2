core_tests += files(
  'test-analysis.c',
  'test-dense.c',
  'test-stationary.c',
  'test-term.c',
  'test-transient.c',
)
