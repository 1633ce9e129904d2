core_tests += files(
  'test-arcs.c',
  'test-generator.c',
  'test-space.c',
  'test-steps.c',
)
