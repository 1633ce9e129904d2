/* A page's net in other forms, made in the background. The outcome is told to the user. */
#pragma once

#include "app/pn-page.h"

void pn_export_drawing(PnPage *page);
/* As plain PNML or a GreatSPN project. */
void pn_export_net(PnPage *page);
/* The Markov chain, or as DOT the reachability graph. */
void pn_export_states(PnPage *page);
void pn_copy_drawing(PnPage *page);
