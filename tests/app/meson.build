app_tests += files(
  'test-arc-edits.c',
  'test-edits.c',
  'test-history.c',
  'test-player.c',
  'test-row-order.c',
  'test-runner.c',
)
