/* A canvas's net in other forms, made in the background. The outcome is told to the user. */
#pragma once

#include "app/canvas/pn-canvas.h"

void pn_export_drawing(PnCanvas *canvas);
/* As plain PNML or a GreatSPN project. */
void pn_export_net(PnCanvas *canvas);
/* The Markov chain, or as DOT the reachability graph. */
void pn_export_states(PnCanvas *canvas);
void pn_copy_drawing(PnCanvas *canvas);
