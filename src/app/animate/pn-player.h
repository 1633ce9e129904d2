/* Plays a run against the clock on the wall. It knows no widgets: it is told how many seconds have passed. */
#pragma once

#include "app/animate/pn-animation-plan.h"
#include "render/net/pn-decoration.h"

typedef struct PnPlayer PnPlayer;

/* It borrows the plan. */
PnPlayer *pn_player_new(const PnAnimationPlan *plan, guint64 seed);
void pn_player_free(PnPlayer *player);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnPlayer, pn_player_free)

PnTimeline *pn_player_get_timeline(const PnPlayer *player);
const PnStretch *pn_player_get_stretch(const PnPlayer *player);
/* Why the run cannot go on, or NULL. */
const GError *pn_player_get_fault(const PnPlayer *player);
/* Nothing will change any more. */
gboolean pn_player_is_over(const PnPlayer *player);

/* At speed 1 there is about one firing a second. Without `travel`, tokens jump. */
void pn_player_set_speed(PnPlayer *player, double speed, gboolean travel);
/* Playing ends by itself when the run is over. */
void pn_player_set_playing(PnPlayer *player, gboolean playing);
gboolean pn_player_is_playing(const PnPlayer *player);

/* Lets the clock run quickly to the next firing, which is `choice` unless that is NULL. How long a marking
 * lasts does not depend on what ends it, so a choice leaves the time random. */
void pn_player_step(PnPlayer *player, const PnStep *choice);
/* Ends that hurry at once. */
void pn_player_finish_step(PnPlayer *player);
/* These pause. */
void pn_player_go_back(PnPlayer *player);
void pn_player_seek(PnPlayer *player, double time);

/* Works for a few milliseconds at most; if that is too little, the run falls behind the speed. */
void pn_player_advance(PnPlayer *player, double seconds);
/* Whether it needs more frames. */
gboolean pn_player_is_moving(const PnPlayer *player);
/* Whether the marking waits for the user: it is neither playing nor hurrying. */
gboolean pn_player_is_waiting(const PnPlayer *player);

PnDecoration *pn_player_decorate(const PnPlayer *player);
