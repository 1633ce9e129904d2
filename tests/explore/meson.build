core_tests += files(
  'test-space.c',
  'test-steps.c',
)
