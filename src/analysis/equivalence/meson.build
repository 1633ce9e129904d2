core_sources += files(
  'pn-brief.c',
  'pn-logic.c',
  'pn-quotient-matrices.c',
  'pn-quotient-net.c',
  'pn-quotient-result.c',
  'pn-quotient.c',
  'pn-relation.c',
  'pn-study-subject.c',
)
