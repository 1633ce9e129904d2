core_tests += files(
  'test-lists.c',
  'test-measures.c',
  'test-nines.c',
  'test-random.c',
  'test-rarity.c',
  'test-results.c',
  'test-sweep.c',
  'test-terms.c',
)
