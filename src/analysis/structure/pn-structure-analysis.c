/* What a net's structure and its reachability graph say, whatever the rates: invariants, bounds, dead
 * markings with a shortest way to each, transitions that never fire, and closed classes. Where the markings
 * cannot be listed, or the invariants are too many, it gives the rest and a note says why. */
#include "analysis/pn-request.h"
#include "analysis/structure/pn-structure-parts.h"
#include "base/pn-error.h"
#include "structure/pn-bounds.h"

#include <glib/gi18n.h>

static void focus_place(guint row, GHashTable *tokens, GPtrArray *lit, gpointer data) {
  g_ptr_array_add(lit, (gpointer)((const PnCompiled *)data)->places[row].id);
}

static void focus_id(guint row, GHashTable *tokens, GPtrArray *lit, gpointer ids) {
  g_ptr_array_add(lit, g_ptr_array_index((GPtrArray *)ids, row));
}

/* Returns whether every place has a bound. */
static gboolean add_bounds(PnResult *result, const PnCompiled *net, const PnPlaceBounds *bounds,
                           gboolean exact) {
  PnTable *table = pn_table_new("bounds", _("Bounds"));
  pn_table_add_column(table, _("Place"), PN_COLUMN_TEXT);
  pn_table_add_column(table, exact ? _("Fewest tokens") : _("At least"), PN_COLUMN_COUNT);
  pn_table_add_column(table, exact ? _("Most tokens") : _("At most"), PN_COLUMN_COUNT);
  pn_table_set_focus_func(table, focus_place, (gpointer)net, NULL);
  JsonObject *json = json_object_new();
  gboolean all_bounded = TRUE;
  for (guint p = 0; p < net->n_places; p++) {
    gboolean bounded = bounds->most[p] != PN_NO_BOUND;
    all_bounded &= bounded;
    pn_table_add_row(table, (PnCell[]){pn_cell_text(net->places[p].name), pn_cell_number(bounds->least[p]),
                                       bounded ? pn_cell_number(bounds->most[p]) : pn_cell_text("?")});
    JsonObject *range = json_object_new();
    json_object_set_int_member(range, "least", bounds->least[p]);
    if (bounded)
      json_object_set_int_member(range, "most", bounds->most[p]);
    else
      json_object_set_null_member(range, "most");
    json_object_set_object_member(json, net->places[p].name, range);
  }
  json_object_set_object_member(pn_result_get_json(result), "bounds", json);
  pn_result_add_table(result, table);
  return all_bounded;
}

static void add_idle(PnResult *result, const PnCompiled *net, const PnPlaceBounds *bounds, gboolean exact) {
  g_autoptr(PnTable) table = pn_table_new("never-fire", _("Transitions that never fire"));
  GPtrArray *ids = g_ptr_array_new();
  JsonArray *names = json_array_new();
  pn_table_add_column(table, _("Transition"), PN_COLUMN_TEXT);
  pn_table_add_column(table, _("Label"), PN_COLUMN_TEXT);
  pn_table_set_focus_func(table, focus_id, ids, (GDestroyNotify)g_ptr_array_unref);
  for (guint t = 0; t < net->n_transitions; t++) {
    const PnRule *transition = &net->transitions[t];
    if (!bounds->idle[t])
      continue;
    pn_table_add_row(table, (PnCell[]){pn_cell_text(transition->name), pn_cell_text(transition->label)});
    g_ptr_array_add(ids, (gpointer)transition->id);
    json_array_add_string_element(names, transition->name);
  }
  json_object_set_array_member(pn_result_get_json(result), "never_fire", names);
  if (exact)
    pn_result_add_fact(result, pn_table_get_title(table), PN_COLUMN_COUNT, pn_cell_number(ids->len));
  if (ids->len > 0)
    pn_result_add_table(result, g_steal_pointer(&table));
}

static gboolean add_invariants(PnResult *result, const GPtrArray **of_places, PnJob *job, GError **error) {
  g_autoptr(GError) fault = NULL;
  *of_places = pn_result_add_semiflows(result, PN_SEMIFLOWS_OF_PLACES, job, &fault);
  if (!pn_structure_go_on_without(_("The place invariants are left out."), fault, job, error) ||
      !pn_result_add_signed_invariants(result, *of_places, job, error))
    return FALSE;
  g_clear_error(&fault);
  pn_result_add_semiflows(result, PN_SEMIFLOWS_OF_TRANSITIONS, job, &fault);
  return pn_structure_go_on_without(_("The transition invariants are left out."), fault, job, error);
}

static gboolean add_from_markings(PnResult *result, const PnSpace *space, PnJob *job, GError **error) {
  g_autoptr(PnPlaceBounds) bounds = pn_place_bounds_measure(space, job, error);
  if (bounds == NULL)
    return FALSE;
  pn_result_set_method(result, "%s", _("Exact: Farkas’ elimination, and a search of all markings."));
  pn_result_add_answer(result, _("Bounded"), "bounded",
                       add_bounds(result, pn_space_get_net(space), bounds, TRUE));
  pn_result_add_count(result, "states", _("Markings"), pn_space_get_n_states(space));
  add_idle(result, pn_space_get_net(space), bounds, TRUE);

  g_autoptr(GError) fault = NULL;
  pn_result_add_dead_markings(result, space, job, &fault);
  if (!pn_structure_go_on_without(_("The firing sequences are left out."), fault, job, error))
    return FALSE;
  g_clear_error(&fault);
  pn_result_add_closed_classes(result, space, job, &fault);
  return pn_structure_go_on_without(_("The closed classes are left out."), fault, job, error);
}

static void add_from_net(PnResult *result, const PnCompiled *net, const GPtrArray *semiflows,
                         gboolean unbounded) {
  g_autoptr(PnPlaceBounds) bounds = pn_place_bounds_prove(net, semiflows);
  pn_result_set_method(
      result, "%s",
      _("From the net alone: the bounds hold but may not be reached, and more transitions may "
        "never fire."));
  gboolean bounded = add_bounds(result, net, bounds, FALSE);
  pn_result_add_answer(result, _("Bounded"), "bounded", bounded ? TRUE : unbounded ? FALSE : -1);
  add_idle(result, net, bounds, FALSE);
}

static PnResult *run(PnStudy *study, const PnRequest *request, PnJob *job, GError **error) {
  gboolean search = pn_request_get_flag(request, "markings"),
           haste = pn_request_wants(request, PN_WANT_HASTE);
  if (search && haste)
    pn_job_note(job, "%s", _("The net is large, so its markings are searched only on request."));
  const PnCompiled *net = pn_study_get_compiled(study, job, error);
  if (net == NULL)
    return NULL;
  g_autoptr(PnResult) result = pn_result_new(study);
  const GPtrArray *semiflows;
  if (!add_invariants(result, &semiflows, job, error))
    return NULL;

  g_autoptr(GError) fault = NULL;
  const PnSpace *space = !search || haste ? NULL : pn_study_get_space(study, job, &fault);
  if (!pn_structure_go_on_without(_("The markings cannot be listed."), fault, job, error))
    return NULL;
  json_object_set_boolean_member(pn_result_get_json(result), "explored", space != NULL);
  if (space == NULL)
    add_from_net(result, net, semiflows, g_error_matches(fault, PN_ERROR, PN_ERROR_UNBOUNDED));
  else if (!add_from_markings(result, space, job, error))
    return NULL;
  return g_steal_pointer(&result);
}

static const PnOption options[] = {
    {"markings", PN_OPTION_FLAG, N_("Give only what needs no search of the markings"),
     .label = N_("Search the markings"), .fallback = "true"},
    {NULL},
};

const PnAnalysisClass pn_structure_class = {
    "structure", N_("Find invariants, bounds, dead markings and closed classes"), options, run,
    .pane = {N_("Structure"),
             "dead-markings way-to-dead place-invariants signed-invariants transition-invariants",
             .partial = TRUE, .chooses_first_row = TRUE}};
