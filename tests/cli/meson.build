core_tests += files(
  'test-frame.c',
  'test-requests.c',
)
