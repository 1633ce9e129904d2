core_tests += files(
  'test-expressions.c',
  'test-measure-names.c',
  'test-net.c',
)
