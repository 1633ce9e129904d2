core_sources += files(
  'pn-decode.c',
  'pn-xml-write.c',
  'pn-xml.c',
)
