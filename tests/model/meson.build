core_tests += files(
  'test-expressions.c',
  'test-net.c',
)
