core_tests += files(
  'test-frame.c',
)
