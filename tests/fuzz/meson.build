core_tests += files(
  'test-seeds.c',
)
