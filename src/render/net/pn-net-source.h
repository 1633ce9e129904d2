/* A net's drawing as source text for other programs. */
#pragma once

#include "base/pn-job.h"
#include "render/net/pn-scene.h"

/* A tikzpicture, which needs no TikZ library. */
GString *pn_scene_to_tikz(const PnScene *scene, PnJob *job);
/* With the positions, for `neato -n`; `dot` lays it out anew. */
GString *pn_scene_to_dot(const PnScene *scene, const char *name);
