core_tests += files(
  'test-gallery.c',
  'test-shared-memory.c',
)
