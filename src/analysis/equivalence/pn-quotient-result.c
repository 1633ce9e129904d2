#include "analysis/equivalence/pn-quotient.h"

#include "analysis/equivalence/pn-brief.h"
#include "analysis/pn-request.h"
#include "equivalence/logic/pn-formula.h"
#include "expression/pn-name.h"
#include "markov/views/pn-exact-row.h"

#include <glib/gi18n.h>
#include <math.h>

enum {
  CLASS_NAME,
  CLASS_SIZE,
  CLASS_MARKINGS,
  CLASS_SOJOURN,
  CLASS_VARIANCE,
  CLASS_DRIFTS,
};

typedef struct {
  const PnQuotient *quotient;
  gboolean exact;
} Source;

typedef struct {
  PnGraph *graph;
  gboolean exact;
} Edges;

/* Exponential in continuous time, and geometric in discrete time. */
static PnCell get_sojourn(const Source *source, guint32 k, gboolean variance) {
  const PnGraph *graph = source->quotient->graph;
  const PnRows *rows = pn_graph_get_rows(graph);
  g_autoptr(PnRationals) numbers = pn_rationals_new(2);
  mpq_ptr leave = &numbers[0], value = &numbers[1];
  if (rows->flags[k] & PN_STATE_VANISHING)
    return pn_cell_rational(value, source->exact);
  mpq_set_ui(value, 1, 1);
  if (pn_quotient_is_continuous(source->quotient)) {
    pn_graph_sum_row(graph, k, leave);
  } else {
    mpq_set_ui(leave, 1, 1);
    for (guint32 e = rows->first[k]; e < rows->first[k + 1]; e++)
      if (rows->target[e] == k)
        mpq_sub(leave, leave, pn_graph_get_exact_weight(graph, pn_rows_event(rows, e)));
    if (variance)
      mpq_sub(value, value, leave);
  }
  if (mpq_sgn(leave) == 0 || (rows->flags[k] & PN_STATE_DEAD))
    return pn_cell_number(INFINITY);
  for (int i = 0; i <= variance; i++)
    mpq_div(value, value, leave);
  return pn_cell_rational(value, source->exact);
}

static PnCell get_class_cell(guint row, guint column, gpointer data) {
  const Source *source = data;
  const PnQuotient *quotient = source->quotient;
  const guint32 *members = quotient->members + quotient->first_member[row];
  guint32 size = quotient->first_member[row + 1] - quotient->first_member[row];
  switch (column) {
  case CLASS_NAME:
    return pn_cell_take_text(pn_class_name(row));
  case CLASS_SIZE:
    return pn_cell_number(size);
  case CLASS_MARKINGS:
    return pn_cell_take_text(
        pn_brief_markings(&(PnSubject){.space = quotient->space, .graph = quotient->view}, members, size, 0));
  case CLASS_SOJOURN:
  case CLASS_VARIANCE:
    return get_sojourn(source, row, column == CLASS_VARIANCE);
  default:
    return pn_cell_rational(pn_quotient_get_drift(quotient, row, column - CLASS_DRIFTS), source->exact);
  }
}

static guint32 get_marking(guint member, gpointer data) {
  const PnQuotient *quotient = data;
  return pn_graph_get_origin(quotient->view, quotient->members[member]);
}

static PnCell get_member_cell(guint row, guint column, gpointer data) {
  const PnQuotient *quotient = data;
  guint32 state = quotient->members[row];
  return pn_cell_take_text(column == 0 ? pn_class_name(quotient->class_of[state])
                                       : pn_space_describe(quotient->space, get_marking(row, data), 0));
}

static PnTable *tabulate_classes(const PnQuotient *quotient, gboolean exact) {
  const PnCompiled *net = pn_space_get_net(quotient->space);
  PnTable *table = pn_table_new("classes", _("Classes"));
  pn_table_add_column(table, _("Class"), PN_COLUMN_TEXT);
  pn_table_add_column(table, _("Size"), PN_COLUMN_COUNT);
  pn_table_add_column(table, _("Markings"), PN_COLUMN_TEXT);
  pn_table_add_column(table, _("Sojourn time"), PN_COLUMN_NUMBER);
  pn_table_add_column(table, _("Variance"), PN_COLUMN_NUMBER);
  for (guint q = 0; q < net->n_fluid_places; q++) {
    g_autofree char *title = g_strdup_printf(_("Drift of %s"), net->fluid_places[q].name);
    pn_table_add_column(table, title, PN_COLUMN_NUMBER);
  }
  pn_table_set_source(table, quotient->n_classes, get_class_cell,
                      g_memdup2(&(Source){quotient, exact}, sizeof(Source)), g_free);
  pn_table_set_markings(table, quotient->space, get_marking, (gpointer)quotient, quotient->first_member);
  pn_table_set_detail(table, quotient->n_classes > PN_MAX_MATRIX_SIZE);
  return table;
}

static PnTable *tabulate_members(const PnQuotient *quotient) {
  PnTable *table = pn_table_new("members", _("Members"));
  pn_table_add_column(table, _("Class"), PN_COLUMN_TEXT);
  pn_table_add_column(table, _("Marking"), PN_COLUMN_TEXT);
  pn_table_set_source(table, pn_graph_get_rows(quotient->view)->n_states, get_member_cell, (gpointer)quotient,
                      NULL);
  pn_table_set_markings(table, quotient->space, get_marking, (gpointer)quotient, NULL);
  pn_table_set_detail(table, TRUE);
  return table;
}

static PnCell get_edge_cell(guint row, guint column, gpointer data) {
  const Edges *edges = data;
  const PnRows *rows = pn_graph_get_rows(edges->graph);
  guint32 event = pn_rows_event(rows, row);
  if (column == 1)
    return pn_cell_take_text(pn_formula_spell_step(pn_graph_get_label(edges->graph, rows->label[event])));
  if (column == 3)
    return pn_cell_rational(pn_graph_get_exact_weight(edges->graph, event), edges->exact);
  return pn_cell_take_text(pn_class_name(column == 0 ? pn_rows_find_source(rows, row) : rows->target[row]));
}

static void edges_free(gpointer item) {
  pn_graph_unref(((Edges *)item)->graph);
  g_free(item);
}

PnTable *pn_quotient_tabulate_edges(PnGraph *graph, gboolean continuous, gboolean exact) {
  PnTable *table = pn_table_new("edges", _("Edges of the quotient"));
  pn_table_add_column(table, _("From"), PN_COLUMN_TEXT);
  pn_table_add_column(table, _("Step"), PN_COLUMN_TEXT);
  pn_table_add_column(table, _("To"), PN_COLUMN_TEXT);
  pn_table_add_column(table, continuous ? _("Rate") : _("Probability"), PN_COLUMN_NUMBER);
  pn_table_set_source(table, pn_graph_get_rows(graph)->n_edges, get_edge_cell,
                      g_memdup2(&(Edges){pn_graph_ref(graph), exact}, sizeof(Edges)), edges_free);
  pn_table_set_detail(table, pn_graph_get_rows(graph)->n_edges > PN_MAX_MATRIX_SIZE);
  return table;
}

static JsonNode *list_column(const PnTable *table, guint column) {
  JsonArray *array = json_array_new();
  for (guint row = 0; row < pn_table_get_n_rows(table); row++) {
    g_auto(PnCell) cell = pn_table_get_cell(table, row, column);
    json_array_add_element(array, pn_json_cell(&cell));
  }
  return pn_json_take_array(array);
}

static JsonArray *list_edges(const PnGraph *graph, gboolean exact) {
  const PnRows *rows = pn_graph_get_rows(graph);
  JsonArray *edges = json_array_new();
  for (guint32 k = 0; k < rows->n_states; k++) {
    for (guint32 e = rows->first[k]; e < rows->first[k + 1]; e++) {
      guint32 event = pn_rows_event(rows, e);
      g_autofree char *step = pn_formula_spell_step(pn_graph_get_label(graph, rows->label[event]));
      JsonObject *edge = json_object_new();
      json_object_set_int_member(edge, "from", k);
      json_object_set_string_member(edge, "step", step);
      json_object_set_int_member(edge, "to", rows->target[e]);
      json_object_set_member(edge, "weight",
                             pn_json_rational(pn_graph_get_exact_weight(graph, event), exact));
      json_array_add_object_element(edges, edge);
    }
  }
  return edges;
}

static gboolean list_in_json(PnResult *result, const PnQuotient *quotient, gboolean exact, PnJob *job,
                             GError **error) {
  const PnSpace *space = quotient->space;
  const PnCompiled *net = pn_space_get_net(space);
  double n_items =
      2.0 * pn_graph_get_rows(quotient->view)->n_states + pn_graph_get_rows(quotient->graph)->n_edges;
  if (!pn_json_reserve_markings(space, n_items, job, error))
    return FALSE;
  JsonObject *json = pn_result_get_json(result), *drifts = json_object_new();
  JsonArray *classes = json_array_new();
  json_object_set_array_member(json, "members", classes);
  json_object_set_object_member(json, "drifts", drifts);
  for (guint32 k = 0; k < quotient->n_classes; k++) {
    JsonArray *members = json_array_new();
    json_array_add_array_element(classes, members);
    for (guint32 i = quotient->first_member[k]; i < quotient->first_member[k + 1]; i++) {
      if (!pn_job_check(job, error))
        return FALSE;
      json_array_add_element(
          members, pn_json_marking(space, pn_graph_get_origin(quotient->view, quotient->members[i])));
    }
  }
  const PnTable *table = pn_result_find_table(result, "classes");
  for (guint q = 0; q < net->n_fluid_places; q++)
    json_object_set_member(drifts, net->fluid_places[q].name, list_column(table, CLASS_DRIFTS + q));
  json_object_set_member(json, "sojourn", list_column(table, CLASS_SOJOURN));
  json_object_set_member(json, "variance", list_column(table, CLASS_VARIANCE));
  json_object_set_array_member(json, "edges", list_edges(quotient->graph, exact));
  return TRUE;
}

static gboolean read_relation(PnStudy *study, const PnRequest *request, PnRelation *relation,
                              GError **error) {
  const char *name = pn_request_get_text(request, "by");
  *relation = pn_relation_get_default(pn_net_get_timing(pn_study_get_net(study)));
  if (!name || pn_relation_parse(name, relation, error))
    return TRUE;
  g_prefix_error(error, _("%s: "), pn_request_name_option(request, "by"));
  return FALSE;
}

static PnResult *run(PnStudy *study, const PnRequest *request, PnJob *job, GError **error) {
  PnRelation relation;
  const PnQuotient *quotient = read_relation(study, request, &relation, error)
                                   ? pn_study_get_quotient(study, relation, job, error)
                                   : NULL;
  gboolean exact = pn_request_get_flag(request, "exact"), list = pn_request_wants(request, PN_WANT_LISTING);
  if (!quotient)
    return NULL;
  g_autoptr(PnResult) result = pn_result_new(study);
  pn_result_attach(result, "quotient", (gpointer)quotient, NULL);
  JsonObject *json = pn_result_get_json(result);
  json_object_set_string_member(json, "relation", pn_relation_get_name(relation));
  pn_result_add_count(result, "states", _("States"), pn_graph_get_rows(quotient->view)->n_states);
  pn_result_add_count(result, "classes", _("Classes"), quotient->n_classes);
  pn_result_set_method(result, _("%s, by exact partition refinement"), pn_relation_get_title(relation));
  pn_result_add_table(result, tabulate_classes(quotient, exact));
  pn_result_add_table(result, tabulate_members(quotient));
  pn_result_add_table(
      result, pn_quotient_tabulate_edges(quotient->graph, pn_quotient_is_continuous(quotient), exact));
  if (list && !list_in_json(result, quotient, exact, job, error))
    return NULL;
  if (pn_request_wants(request, PN_WANT_LIST) || pn_request_wants(request, PN_WANT_EXTRAS))
    pn_quotient_add_matrices(result, quotient, exact, list, job);
  return g_steal_pointer(&result);
}

const PnQuotient *pn_quotient_of_result(const PnResult *result) {
  return pn_result_get_attached(result, "quotient");
}

static PnNet *make_net(PnStudy *study, const PnRequest *request, PnJob *job, GError **error) {
  PnRelation relation;
  return read_relation(study, request, &relation, error) ? pn_quotient_to_net(study, relation, job, error)
                                                         : NULL;
}

static void offer_relations(const PnNet *net, GStrvBuilder *choices) {
  for (PnRelation r = PN_N_RELATIONS; r-- > 0;) {
    /* A line of a caption that ends in a hyphen goes on without a space. */
    g_autoptr(GString) caption = g_string_new(pn_relation_get_caption(r));
    g_string_replace(caption, "-\n", "-", 0);
    g_autofree char *title = pn_capitalise(g_strdelimit(caption->str, "\n", ' '));
    if (pn_relation_has_quotient(r) && pn_relation_applies(r, pn_net_get_timing(net)))
      g_strv_builder_add_many(choices, pn_relation_get_name(r), title, NULL);
  }
}

static const PnOption options[] = {
    {"by", PN_OPTION_TEXT, N_("The bisimulation; fluid-bisimulation or stochastic-bisimulation by default"),
     N_("RELATION"), N_("Relation"), .offer = offer_relations},
    PN_OPTION_EXACT,
    {NULL},
};

const PnAnalysisClass pn_quotient_class = {
    "quotient",
    N_("Merge bisimilar markings; with -o, save the quotient as a net"),
    options,
    run,
    .pane = {N_("Quotient"), "classes graph coloured"},
    .make_net = make_net};
