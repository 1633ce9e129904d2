/* Animate mode: the controls and charts below the canvas. It works on a frozen copy of the net, so the
 * document is never touched. Its actions are animate.play, animate.step, animate.back and animate.reset. */
#pragma once

#include "app/animate/pn-player.h"
#include "app/canvas/pn-canvas.h"

#define PN_TYPE_ANIMATE (pn_animate_get_type())
G_DECLARE_FINAL_TYPE(PnAnimate, pn_animate, PN, ANIMATE, GtkBox)

/* Made on entering the mode and destroyed on leaving it. The canvas is not editable meanwhile. */
GtkWidget *pn_animate_new(PnDocument *document, PnCanvas *canvas);
/* NULL until the net is ready, and if it has a problem. A reset makes another. */
PnPlayer *pn_animate_get_player(PnAnimate *self);
