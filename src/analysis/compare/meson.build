core_sources += files(
  'pn-agreement.c',
  'pn-compare.c',
  'pn-evidence.c',
  'pn-explain.c',
  'pn-judge.c',
  'pn-judgement-json.c',
  'pn-judgement.c',
  'pn-pairing.c',
  'pn-renaming.c',
)
