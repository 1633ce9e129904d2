#include "analysis/equivalence/pn-relation.h"

#include "base/pn-error.h"

#include <glib/gi18n.h>

#define BIT(relation) (1u << PN_RELATION_##relation)

static const struct {
  const char *name, *title, *summary;
  PnViewKind view;
  PnRelationKind kind;
  guint implies;
} relations[PN_N_RELATIONS] = {
    {"interleaving-trace", N_("Interleaving trace equivalence"),
     N_("Every sequence of single actions is equally likely in both nets."), PN_VIEW_INTERLEAVING,
     PN_RELATION_KIND_TRACE, 0},
    {"interleaving-bisimulation", N_("Interleaving bisimulation"),
     N_("Related markings lead into each class with the same probability, action by action."),
     PN_VIEW_INTERLEAVING, PN_RELATION_KIND_FORWARD, BIT(INTERLEAVING_TRACE)},
    {"interleaving-backward", N_("Interleaving backward bisimulation"),
     N_("Related markings are entered from each class with the same probability, action by action."),
     PN_VIEW_INTERLEAVING, PN_RELATION_KIND_BACKWARD, BIT(INTERLEAVING_TRACE)},
    {"interleaving-back-forth", N_("Interleaving back-and-forth bisimulation"),
     N_("The nets are bisimilar both forward and backward, action by action."), PN_VIEW_INTERLEAVING,
     PN_RELATION_KIND_BACK_FORTH, BIT(INTERLEAVING_BISIMULATION) | BIT(INTERLEAVING_BACKWARD)},
    {"step-trace", N_("Step trace equivalence"),
     N_("Every sequence of visible steps is equally likely in both nets."), PN_VIEW_VISIBLE,
     PN_RELATION_KIND_TRACE, 0},
    {"step-bisimulation", N_("Step bisimulation"),
     N_("Related markings lead into each class with the same probability, for every visible step."),
     PN_VIEW_VISIBLE, PN_RELATION_KIND_FORWARD, BIT(STEP_TRACE) | BIT(INTERLEAVING_BISIMULATION)},
    {"step-backward", N_("Step backward bisimulation"),
     N_("Related markings are entered from each class with the same probability, for every visible step."),
     PN_VIEW_VISIBLE, PN_RELATION_KIND_BACKWARD, BIT(STEP_TRACE) | BIT(INTERLEAVING_BACKWARD)},
    {"step-back-forth", N_("Step back-and-forth bisimulation"),
     N_("The nets are bisimilar both forward and backward, for every visible step."), PN_VIEW_VISIBLE,
     PN_RELATION_KIND_BACK_FORTH, BIT(STEP_BISIMULATION) | BIT(STEP_BACKWARD) | BIT(INTERLEAVING_BACK_FORTH)},
    {"stochastic-bisimulation", N_("Stochastic bisimulation"),
     N_("Related markings lead into each class with the same probability, for silent and empty steps too."),
     PN_VIEW_RAW, PN_RELATION_KIND_FORWARD, BIT(STEP_BISIMULATION)},
    {"fluid-trace", N_("Fluid trace equivalence"),
     N_("Every sequence of actions, sojourn times and drifts is equally likely in both nets."), PN_VIEW_TIMED,
     PN_RELATION_KIND_TRACE, 0},
    {"fluid-bisimulation", N_("Fluid bisimulation"),
     N_("Related markings have the same drifts, and the same rate into each class, action by action."),
     PN_VIEW_TIMED, PN_RELATION_KIND_FORWARD, BIT(FLUID_TRACE)},
    {"graph-isomorphism", N_("Graph isomorphism"),
     N_("The reachability graphs are the same but for the names of the markings."), PN_VIEW_RAW,
     PN_RELATION_KIND_ISOMORPHISM,
     BIT(STOCHASTIC_BISIMULATION) | BIT(STEP_BACK_FORTH) | BIT(FLUID_BISIMULATION)},
    {"net-isomorphism", N_("Net isomorphism"), N_("The nets are the same but for names and positions."),
     PN_VIEW_RAW, PN_RELATION_KIND_ISOMORPHISM, BIT(GRAPH_ISOMORPHISM)},
};

static const char *const captions[PN_N_RELATIONS] = {
    /* Translators: each of these is two short lines in a small box. */
    [PN_RELATION_NET_ISOMORPHISM] = N_("net\nisomorphism"),
    [PN_RELATION_GRAPH_ISOMORPHISM] = N_("graph\nisomorphism"),
    [PN_RELATION_STOCHASTIC_BISIMULATION] = N_("stochastic\nbisimulation"),
    [PN_RELATION_STEP_BACK_FORTH] = N_("step\nback-forth"),
    [PN_RELATION_STEP_BISIMULATION] = N_("step\nbisimulation"),
    [PN_RELATION_STEP_BACKWARD] = N_("step\nbackward"),
    [PN_RELATION_INTERLEAVING_BACK_FORTH] = N_("interleaving\nback-forth"),
    [PN_RELATION_STEP_TRACE] = N_("step\ntrace"),
    [PN_RELATION_INTERLEAVING_BISIMULATION] = N_("interleaving\nbisimulation"),
    [PN_RELATION_INTERLEAVING_BACKWARD] = N_("interleaving\nbackward"),
    [PN_RELATION_INTERLEAVING_TRACE] = N_("interleaving\ntrace"),
    [PN_RELATION_FLUID_BISIMULATION] = N_("fluid\nbisimulation"),
    [PN_RELATION_FLUID_TRACE] = N_("fluid\ntrace"),
};

static const struct {
  const char *name, *title;
  PnRelation relation;
} logics[PN_N_LOGICS] = {
    {"ipml", "IPML", PN_RELATION_INTERLEAVING_BISIMULATION},
    {"spml", "SPML", PN_RELATION_STEP_BISIMULATION},
    {"pml", "PML", PN_RELATION_STOCHASTIC_BISIMULATION},
    {"hml-flb", "HML-flb", PN_RELATION_FLUID_BISIMULATION},
    {"hml-flt", "HML-flt", PN_RELATION_FLUID_TRACE},
};

const char *pn_relation_get_name(PnRelation relation) {
  return relations[relation].name;
}

gboolean pn_relation_parse(const char *name, PnRelation *relation, GError **error) {
  g_autoptr(GString) known = g_string_new(NULL);
  for (PnRelation r = 0; r < PN_N_RELATIONS; r++) {
    if (g_str_equal(name, relations[r].name)) {
      *relation = r;
      return TRUE;
    }
    g_string_append_printf(known, "%s%s", r ? ", " : "", relations[r].name);
  }
  return pn_fail(error, PN_ERROR_INPUT, _("There is no relation “%s”. The relations are: %s."), name,
                 known->str);
}

const char *pn_relation_get_title(PnRelation relation) {
  return _(relations[relation].title);
}

const char *pn_relation_get_summary(PnRelation relation) {
  return _(relations[relation].summary);
}

const char *pn_relation_get_caption(PnRelation relation) {
  return _(captions[relation]);
}

PnRelationKind pn_relation_get_kind(PnRelation relation) {
  return relations[relation].kind;
}

PnViewKind pn_relation_get_view(PnRelation relation) {
  return relations[relation].view;
}

gboolean pn_relation_applies(PnRelation relation, PnTiming timing) {
  return relations[relation].kind == PN_RELATION_KIND_ISOMORPHISM ||
         (relations[relation].view == PN_VIEW_TIMED) == (timing == PN_TIMING_CONTINUOUS);
}

static gboolean require_timing(PnRelation relation, const char *name, PnTiming timing, GError **error) {
  if (pn_relation_applies(relation, timing))
    return TRUE;
  return pn_fail(error, PN_ERROR_INPUT,
                 timing == PN_TIMING_CONTINUOUS
                     ? _("“%s” needs a discrete timing, and the net's is continuous.")
                     : _("“%s” needs continuous timing, and the net's is discrete."),
                 name);
}

gboolean pn_relation_require(PnRelation relation, PnTiming timing, GError **error) {
  return require_timing(relation, relations[relation].name, timing, error);
}

gboolean pn_relation_has_quotient(PnRelation relation) {
  return relations[relation].kind != PN_RELATION_KIND_TRACE &&
         relations[relation].kind != PN_RELATION_KIND_ISOMORPHISM;
}

PnRelation pn_relation_get_default(PnTiming timing) {
  return timing == PN_TIMING_CONTINUOUS ? PN_RELATION_FLUID_BISIMULATION
                                        : PN_RELATION_STOCHASTIC_BISIMULATION;
}

gboolean pn_relation_implies(PnRelation finer, PnRelation coarser) {
  return (relations[finer].implies >> coarser) & 1;
}

const char *pn_logic_get_name(PnLogic logic) {
  return logics[logic].name;
}

gboolean pn_logic_parse(const char *name, PnLogic *logic, GError **error) {
  for (PnLogic l = 0; l < PN_N_LOGICS; l++) {
    if (g_ascii_strcasecmp(name, logics[l].name) == 0) {
      *logic = l;
      return TRUE;
    }
  }
  return pn_fail(error, PN_ERROR_INPUT,
                 _("There is no logic “%s”. The logics are ipml, spml, pml, hml-flb and hml-flt."), name);
}

const char *pn_logic_get_title(PnLogic logic) {
  return logics[logic].title;
}

PnRelation pn_logic_get_relation(PnLogic logic) {
  return logics[logic].relation;
}

gboolean pn_logic_require(PnLogic logic, PnTiming timing, GError **error) {
  return require_timing(logics[logic].relation, logics[logic].name, timing, error);
}

PnLogic pn_logic_get_default(PnTiming timing) {
  return timing == PN_TIMING_CONTINUOUS ? PN_LOGIC_HML_FLB : PN_LOGIC_SPML;
}
