core_tests += files(
  'test-analysis.c',
  'test-semiflows.c',
)
