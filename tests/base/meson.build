core_tests += files(
  'test-base.c',
)
