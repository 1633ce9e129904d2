#include "model/pn-check.h"

#include "base/pn-error.h"
#include "expression/pn-label.h"
#include "expression/pn-name.h"
#include "model/pn-field-table.h"

#include <glib/gi18n.h>
#include <math.h>

static const char *name_end(const PnNet *net, const char *id) {
  const PnElement *end = pn_net_lookup(net, id);
  return end != NULL ? pn_element_get_name(end) : id != NULL ? id : "";
}

char *pn_describe_element(const PnNet *net, const PnElement *element) {
  PnKind kind = pn_element_get_kind(element);
  if (pn_kind_is_arc(kind))
    /* Translators: a kind of arc, and the names of its ends. */
    return g_strdup_printf(_("%s from “%s” to “%s”"), pn_kind_get_title(kind),
                           name_end(net, pn_element_get_source(element)),
                           name_end(net, pn_element_get_target(element)));
  /* Translators: a kind of element, such as "place", and its name. */
  return g_strdup_printf(_("%s “%s”"), pn_kind_get_title(kind), pn_element_get_name(element));
}

/* Checks the places, parameters and nodes that a measure names; calls and actions are left to the analysis.
 */
static gboolean check_measure_names(const PnNet *net, const PnScope *scope, const PnExpr *expr, char argument,
                                    GError **error) {
  const char *name = pn_expr_get_name(expr);
  PnExprKind kind = pn_expr_get_kind(expr);
  if (argument == 'a' || argument == 'x' || argument == 's')
    return TRUE;
  if (kind == PN_EXPR_TOKENS)
    return pn_scope_get_place(scope, name, &(guint){0}, error);
  if (kind == PN_EXPR_NAME && (argument == 't' || argument == 'q'))
    return pn_net_find(net, PN_KIND_PLACE, name) != NULL ||
           pn_fail(error, PN_ERROR_INPUT, _("There is no node “%s”."), name);
  if (kind == PN_EXPR_NAME)
    return g_str_equal(name, "dead") || pn_scope_get_parameter(scope, name, error) != NULL;
  for (guint i = 0; i < pn_expr_get_n_children(expr); i++)
    if (!check_measure_names(net, scope, pn_expr_get_child(expr, i), pn_expr_get_argument(expr, i), error))
      return FALSE;
  return TRUE;
}

/* A rate or the like that is out of range is PN_ERROR_NO_ANSWER: it does no harm until its transition is
 * enabled. */
static gboolean check_quantity(const PnScope *scope, const PnFieldRow *row, const char *text,
                               GError **error) {
  gint32 whole;
  if ((row->field == PN_FIELD_SERVERS && g_str_equal(text, PN_INFINITE_SERVERS)) ||
      (pn_range_is_whole(row->range) &&
       pn_scope_evaluate_whole(scope, text, row->range == PN_RANGE_COUNT, &whole, NULL)))
    return TRUE;
  g_autoptr(PnProgram) program = pn_program_parse(text, scope, error);
  if (program == NULL)
    return FALSE;
  gboolean varying = row->content == PN_CONTENT_VARYING;
  if (pn_program_get_places(program).n > 0)
    return varying || pn_fail(error, PN_ERROR_INPUT, _("This value cannot depend on the marking."));
  mpq_srcptr value = pn_program_get_constant(program);
  double rounded = value != NULL ? pn_rational_to_double(value) : NAN;
  /* A fluid place's capacity is used as a double. */
  if (value != NULL && pn_range_holds_exact(row->range, value) &&
      (row->field != PN_FIELD_CAPACITY || pn_range_holds(row->range, rounded)))
    return TRUE;
  return pn_range_refuse(row->range, rounded,
                         varying && !pn_range_is_whole(row->range) ? PN_ERROR_NO_ANSWER : PN_ERROR_INPUT,
                         error);
}

static gboolean check_measure(const PnNet *net, const PnScope *scope, const PnElement *measure,
                              const char *text, GError **error) {
  g_autoptr(PnExpr) expr = pn_scope_parse_measure(scope, pn_element_get_name(measure), text, error);
  return expr != NULL && check_measure_names(net, scope, expr, 0, error);
}

static gboolean refuse_name(const char *name, GError **error) {
  return pn_fail(error, PN_ERROR_INPUT, _("The name “%s” is taken."), name);
}

static gboolean check_name(const PnNet *net, const PnElement *element, const char *name, GError **error) {
  if (name == NULL || *pn_skip_spaces(name) == '\0')
    return pn_fail(error, PN_ERROR_INPUT, _("A name is needed."));
  const PnElement *holder = pn_net_find(net, pn_element_get_kind(element), name);
  return holder == NULL || g_str_equal(pn_element_get_id(holder), pn_element_get_id(element)) ||
         refuse_name(name, error);
}

gboolean pn_check_field(const PnNet *net, const PnScope *scope, const PnElement *element, PnField field,
                        const char *text, GError **error) {
  const PnFieldRow *row = pn_field_find_row(field, pn_element_get_kind(element), pn_net_get_timing(net));
  if (row == NULL || row->content == PN_CONTENT_TEXT)
    return TRUE;
  if (row->content == PN_CONTENT_NAME)
    return check_name(net, element, text, error);
  if (text == NULL || *text == '\0')
    return field != PN_FIELD_VALUE || pn_fail(error, PN_ERROR_INPUT, _("A value is needed."));
  if (row->content == PN_CONTENT_LABEL) {
    g_autofree char *label = pn_label_parse(text, error);
    return label != NULL;
  }
  return row->content == PN_CONTENT_MEASURE ? check_measure(net, scope, element, text, error)
                                            : check_quantity(scope, row, text, error);
}

static gboolean check_arc(const PnNet *net, const PnElement *arc, GError **error) {
  const char *ids[] = {pn_element_get_source(arc), pn_element_get_target(arc)};
  PnKind ends[2];
  for (int i = 0; i < 2; i++) {
    if (pn_net_lookup(net, ids[i]) == NULL)
      return pn_fail(error, PN_ERROR_INPUT, _("There is no node “%s”."), name_end(net, ids[i]));
    ends[i] = pn_element_get_kind(pn_net_lookup(net, ids[i]));
  }
  gboolean leaves_place = pn_kind_is_place(ends[0]);
  PnKind place = ends[!leaves_place], transition = ends[leaves_place];
  switch (pn_element_get_kind(arc)) {
  case PN_KIND_FLUID_ARC:
    return (place == PN_KIND_FLUID_PLACE && transition == PN_KIND_TIMED) ||
           pn_fail(error, PN_ERROR_INPUT, _("A fluid arc must join a fluid place and a timed transition."));
  case PN_KIND_INHIBITOR:
    return (ends[0] == PN_KIND_PLACE && pn_kind_is_transition(ends[1])) ||
           pn_fail(error, PN_ERROR_INPUT, _("An inhibitor arc must lead from a place to a transition."));
  default:
    return (place == PN_KIND_PLACE && pn_kind_is_transition(transition)) ||
           pn_fail(error, PN_ERROR_INPUT, _("An arc must join a place and a transition."));
  }
}

static gboolean check_room(const PnScope *scope, const PnElement *place, GError **error) {
  const char *limit = pn_element_get(place, PN_FIELD_CAPACITY);
  gint32 tokens, capacity;
  if (limit != NULL && pn_scope_evaluate_whole(scope, limit, 0, &capacity, NULL) &&
      pn_scope_evaluate_whole(scope, pn_element_get_or_default(place, PN_FIELD_TOKENS), 0, &tokens, NULL) &&
      tokens > capacity)
    return pn_fail(error, PN_ERROR_INPUT, _("It starts with more tokens (%d) than its capacity (%d)."),
                   tokens, capacity);
  return TRUE;
}

/* What is wrong with the element as a whole. */
static gboolean check_element(const PnNet *net, const PnScope *scope, const PnElement *element,
                              GError **error) {
  PnKind kind = pn_element_get_kind(element);
  PnTiming timing = pn_net_get_timing(net);
  if (pn_kind_is_arc(kind))
    return check_arc(net, element, error);
  if (kind == PN_KIND_FLUID_PLACE && timing != PN_TIMING_CONTINUOUS)
    return pn_fail(error, PN_ERROR_INPUT, _("Fluid places need continuous time."));
  if (kind == PN_KIND_PLACE && timing != PN_TIMING_CONTINUOUS &&
      pn_element_get(element, PN_FIELD_CAPACITY) != NULL)
    return pn_fail(error, PN_ERROR_INPUT, _("A capacity needs continuous time."));
  if (kind == PN_KIND_IMMEDIATE && timing == PN_TIMING_DISCRETE_WEIGHTED)
    return pn_fail(error, PN_ERROR_INPUT, _("The timing “discrete-weighted” has no immediate transitions."));
  return kind != PN_KIND_PLACE || check_room(scope, element, error);
}

static void problem_free(gpointer data) {
  PnProblem *problem = data;
  g_free(problem->element);
  g_free(problem->message);
  g_free(problem);
}

/* Takes the error, if there is one. */
static void report(GPtrArray *problems, const PnNet *net, const PnElement *element, PnField field,
                   GError *error) {
  if (error == NULL)
    return;
  g_autofree char *where = pn_describe_element(net, element);
  g_autofree char *message =
      field < PN_N_FIELDS ? g_strdup_printf("%s, %s: %s", where, pn_field_get_title(field), error->message)
                          : g_strdup_printf("%s: %s", where, error->message);

  PnProblem *problem = g_new0(PnProblem, 1);
  problem->element = g_strdup(pn_element_get_id(element));
  problem->field = field;
  problem->message = pn_capitalise(message);
  problem->blocks = error->code == PN_ERROR_INPUT && pn_element_get_kind(element) != PN_KIND_MEASURE;
  g_ptr_array_add(problems, problem);
  g_error_free(error);
}

GPtrArray *pn_check_net(const PnNet *net) {
  GPtrArray *problems = g_ptr_array_new_with_free_func(problem_free);
  g_autoptr(PnScope) scope = pn_scope_new(net);
  g_autoptr(GHashTable) nodes = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GHashTable) parameters = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GHashTable) measures = g_hash_table_new(g_str_hash, g_str_equal);

  for (guint i = 0; i < pn_net_get_size(net); i++) {
    const PnElement *element = pn_net_get(net, i);
    PnKind kind = pn_element_get_kind(element);
    GError *error = NULL;
    check_element(net, scope, element, &error);
    report(problems, net, element, PN_N_FIELDS, g_steal_pointer(&error));

    for (PnField field = 0; field < PN_N_FIELDS; field++) {
      if (!pn_field_applies(field, kind, pn_net_get_timing(net)))
        continue;
      GHashTable *names = kind == PN_KIND_PARAMETER ? parameters : kind == PN_KIND_MEASURE ? measures : nodes;
      if (field != PN_FIELD_NAME)
        pn_check_field(net, scope, element, field, pn_element_get(element, field), &error);
      else if (!g_hash_table_add(names, (gpointer)pn_element_get_name(element)))
        refuse_name(pn_element_get_name(element), &error);
      report(problems, net, element, field, g_steal_pointer(&error));
    }
  }
  return problems;
}
