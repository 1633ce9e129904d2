core_tests += files(
  'test-dtsipbc.c',
  'test-limits.c',
  'test-rules.c',
  'test-stafp.c',
  'test-syntax.c',
)
