core_tests += files(
  'test-base.c',
  'test-memory.c',
)
