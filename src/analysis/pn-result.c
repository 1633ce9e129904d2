#include "analysis/pn-result.h"

#include <glib/gi18n.h>
#include <math.h>

/* What JSON-GLib takes for an object with a few members, and for each further one. */
#define JSON_OBJECT_BYTES 1200.0
#define JSON_MEMBER_BYTES 200.0

struct PnResult {
  PnStudy *study;
  JsonObject *json;
  GPtrArray *facts, *badges, *tables, *plots;
  char *method;
  gboolean negative, undecided;
  GData *attached;
};

static void fact_free(gpointer data) {
  PnFact *fact = data;
  g_free(fact->title);
  pn_cell_clear(&fact->value);
  g_free(fact);
}

static void badge_free(gpointer data) {
  PnBadge *badge = data;
  g_free(badge->element);
  pn_cell_clear(&badge->value);
  g_free(badge);
}

PnResult *pn_result_new(PnStudy *study) {
  PnResult *result = g_atomic_rc_box_new0(PnResult);
  result->study = study != NULL ? pn_study_ref(study) : NULL;
  result->json = json_object_new();
  result->facts = g_ptr_array_new_with_free_func(fact_free);
  result->badges = g_ptr_array_new_with_free_func(badge_free);
  result->tables = g_ptr_array_new_with_free_func((GDestroyNotify)pn_table_unref);
  result->plots = g_ptr_array_new_with_free_func((GDestroyNotify)pn_plot_unref);
  return result;
}

PnResult *pn_result_ref(PnResult *result) {
  return g_atomic_rc_box_acquire(result);
}

static void result_clear(gpointer data) {
  PnResult *result = data;
  g_ptr_array_unref(result->facts);
  g_ptr_array_unref(result->badges);
  g_ptr_array_unref(result->tables);
  g_ptr_array_unref(result->plots);
  g_datalist_clear(&result->attached);
  json_object_unref(result->json);
  g_free(result->method);
  pn_study_unref(result->study);
}

void pn_result_unref(PnResult *result) {
  if (result != NULL)
    g_atomic_rc_box_release_full(result, result_clear);
}

void pn_result_add_fact(PnResult *result, const char *title, PnColumnKind kind, PnCell value) {
  PnFact fact = {g_strdup(title), kind, value};
  g_ptr_array_add(result->facts, g_memdup2(&fact, sizeof fact));
}

void pn_result_add_badge(PnResult *result, const char *element, PnCell value) {
  PnBadge badge = {g_strdup(element), value};
  g_ptr_array_add(result->badges, g_memdup2(&badge, sizeof badge));
}

void pn_result_add_count(PnResult *result, const char *field, const char *title, guint32 count) {
  json_object_set_int_member(result->json, field, count);
  pn_result_add_fact(result, title, PN_COLUMN_COUNT, pn_cell_number(count));
}

void pn_result_add_table(PnResult *result, PnTable *table) {
  g_ptr_array_add(result->tables, table);
}

void pn_result_add_plot(PnResult *result, PnPlot *plot) {
  g_ptr_array_add(result->plots, plot);
}

void pn_result_set_method(PnResult *result, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *method = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  g_free(result->method);
  result->method = method;
  json_object_set_string_member(result->json, "method", method);
}

void pn_result_set_negative(PnResult *result, gboolean negative) {
  result->negative = negative;
}

void pn_result_set_undecided(PnResult *result, gboolean undecided) {
  result->undecided = undecided;
}

void pn_result_attach(PnResult *result, const char *key, gpointer item, GDestroyNotify destroy) {
  g_datalist_set_data_full(&result->attached, key, item, destroy);
}

PnStudy *pn_result_get_study(const PnResult *result) {
  return result->study;
}

JsonObject *pn_result_get_json(const PnResult *result) {
  return result->json;
}

const GPtrArray *pn_result_get_facts(const PnResult *result) {
  return result->facts;
}

const GPtrArray *pn_result_get_badges(const PnResult *result) {
  return result->badges;
}

const GPtrArray *pn_result_get_tables(const PnResult *result) {
  return result->tables;
}

const GPtrArray *pn_result_get_plots(const PnResult *result) {
  return result->plots;
}

PnTable *pn_result_find_table(const PnResult *result, const char *id) {
  for (guint i = 0; i < result->tables->len; i++)
    if (g_str_equal(pn_table_get_id(result->tables->pdata[i]), id))
      return result->tables->pdata[i];
  return NULL;
}

PnPlot *pn_result_find_plot(const PnResult *result, const char *id) {
  for (guint i = 0; i < result->plots->len; i++)
    if (g_str_equal(pn_plot_get_id(result->plots->pdata[i]), id))
      return result->plots->pdata[i];
  return NULL;
}

const char *pn_result_get_method(const PnResult *result) {
  return result->method;
}

gboolean pn_result_is_negative(const PnResult *result) {
  return result->negative;
}

gboolean pn_result_is_undecided(const PnResult *result) {
  return result->undecided;
}

gpointer pn_result_get_attached(const PnResult *result, const char *key) {
  return g_datalist_get_data((GData **)&result->attached, key);
}

JsonNode *pn_json_number(double number) {
  JsonNode *node = json_node_alloc();
  if (isnan(number))
    return json_node_init_null(node);
  if (isinf(number))
    return json_node_init_string(node, number > 0 ? "inf" : "-inf");
  return json_node_init_double(node, number);
}

JsonNode *pn_json_cell(const PnCell *cell) {
  return cell->text != NULL ? json_node_init_string(json_node_alloc(), cell->text)
                            : pn_json_number(cell->number);
}

JsonNode *pn_json_rational(mpq_srcptr value, gboolean exact) {
  g_auto(PnCell) cell = pn_cell_rational(value, exact);
  return pn_json_cell(&cell);
}

const char *pn_json_get_text(JsonNode *node) {
  return node != NULL && json_node_get_value_type(node) == G_TYPE_STRING ? json_node_get_string(node) : NULL;
}

JsonNode *pn_json_take_array(JsonArray *array) {
  JsonNode *node = json_node_new(JSON_NODE_ARRAY);
  json_node_take_array(node, array);
  return node;
}

JsonNode *pn_json_marking(const PnSpace *space, guint32 state) {
  const PnCompiled *net = pn_space_get_net(space);
  g_autoptr(JsonObject) marking = json_object_new();
  for (guint p = 0; p < net->n_places; p++) {
    gint32 tokens = pn_space_get_place_tokens(space, state, p);
    if (tokens > 0)
      json_object_set_int_member(marking, net->places[p].name, tokens);
  }
  return json_node_init_object(json_node_alloc(), marking);
}

gboolean pn_json_reserve_markings(const PnSpace *space, double n_markings, PnJob *job, GError **error) {
  guint marked = 0;
  for (guint p = 0; p < pn_space_get_net(space)->n_places; p++)
    marked += pn_space_get_place_tokens(space, pn_space_get_n_states(space) / 2, p) > 0;
  return pn_job_reserve(job, n_markings * (2 * JSON_OBJECT_BYTES + marked * JSON_MEMBER_BYTES),
                        _("the list of markings"), error);
}
