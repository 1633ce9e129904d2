core_tests += files(
  'test-any-file.c',
  'test-arcs.c',
  'test-convert.c',
  'test-exports.c',
  'test-imports.c',
  'test-other-tools.c',
  'test-own-format.c',
  'test-replace.c',
)
