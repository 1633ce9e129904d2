core_sources += files(
  'pn-horizon.c',
  'pn-likeliest-curves.c',
  'pn-transient-samples.c',
  'pn-transient.c',
)
