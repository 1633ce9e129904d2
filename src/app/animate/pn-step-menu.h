/* What can fire in one marking, the likeliest first. Made on a worker, as there may be thousands of steps. */
#pragma once

#include "semantics/pn-steps.h"
#include "simulate/engine/pn-simulator.h"

typedef struct PnStepMenu PnStepMenu;

/* Fails as pn_steps_find() does. */
PnStepMenu *pn_step_menu_new(const PnCompiled *net, const gint32 *tokens, PnJob *job, GError **error);
void pn_step_menu_free(PnStepMenu *menu);

guint pn_step_menu_get_count(const PnStepMenu *menu);
PnStep pn_step_menu_get_step(const PnStepMenu *menu, guint index);
/* -1 if that step, ascending, is not among them. */
int pn_step_menu_find(const PnStepMenu *menu, const PnStep *step);
/* The probability of being next, as a short fraction if it is one. */
char *pn_step_menu_describe_chance(const PnStepMenu *menu, guint index);

/* "t1" in continuous time, "{t1, t2}" in discrete time. */
char *pn_step_describe(const PnCompiled *net, const PnStep *step);
