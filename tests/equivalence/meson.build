core_tests += files(
  'test-backward.c',
  'test-commands.c',
  'test-compare.c',
  'test-logic.c',
  'test-properties.c',
  'test-quotient.c',
  'test-refine.c',
  'test-views.c',
)
