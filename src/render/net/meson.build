core_sources += files(
  'pn-captions.c',
  'pn-decoration.c',
  'pn-net-dot.c',
  'pn-net-export.c',
  'pn-net-layout.c',
  'pn-net-render.c',
  'pn-net-tikz.c',
  'pn-obstacles.c',
  'pn-scene.c',
  'pn-shape.c',
)
