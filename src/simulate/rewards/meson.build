core_sources += files(
  'pn-impulse-rewards.c',
  'pn-instant-rewards.c',
  'pn-passages.c',
  'pn-rate-rewards.c',
  'pn-stretch-reward.c',
)
