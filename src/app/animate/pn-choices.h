/* The list of what can fire next, and in discrete time the step that the user is putting together.
 *
 * Signals:
 *   "changed" ()  it made the player fire, or the picked step is another */
#pragma once

#include "app/animate/pn-player.h"

#include <gtk/gtk.h>

#define PN_TYPE_CHOICES (pn_choices_get_type())
G_DECLARE_FINAL_TYPE(PnChoices, pn_choices, PN, CHOICES, GtkBox)

/* Borrows both until the next call. Both may be NULL. */
void pn_choices_set_player(PnChoices *self, const PnAnimationPlan *plan, PnPlayer *player);
/* Follows the player. Cheap if its marking is the same. */
void pn_choices_update(PnChoices *self);

/* Fires an enabled transition, or in discrete time adds it to the picked step or takes it out. */
void pn_choices_click(PnChoices *self, guint32 transition);
void pn_choices_decorate(PnChoices *self, PnDecoration *decoration);
