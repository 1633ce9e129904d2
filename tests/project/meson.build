core_tests += files(
  'test-layers.c',
  'test-manual.c',
  'test-packaging.c',
)
