#include "semantics/pn-observable.h"

#include "base/pn-error.h"
#include "expression/pn-label.h"
#include "expression/pn-name.h"
#include "semantics/pn-firing.h"

#include <glib/gi18n.h>
#include <math.h>

#define STACK_TOKENS 512

struct PnObservable {
  const PnCompiled *net;
  char *measure;
  gboolean is_condition;
  PnProgram *program;
  GPtrArray *queries; /* enabled(x) as a GArray of transitions, `dead` as NULL; read past the places */
  guint8 *reads;      /* by place */
};

static guint8 *find_action(const PnCompiled *net, const char *name) {
  g_autofree char *quoted = pn_name_quote(name + (name[0] == '^'));
  g_autofree char *action = g_strconcat(name[0] == '^' ? "^" : "", quoted, NULL);
  g_autofree guint8 *holds = g_new0(guint8, net->n_transitions);
  gboolean silent = g_str_equal(name, PN_LABEL_TAU) || g_str_equal(name, "τ"), any = FALSE;
  for (guint t = 0; t < net->n_transitions; t++) {
    const char *label = net->transitions[t].label;
    holds[t] = silent ? g_str_equal(label, PN_LABEL_TAU) : pn_label_count(label, action) > 0;
    any |= holds[t];
  }
  return any ? g_steal_pointer(&holds) : NULL;
}

guint8 *pn_find_transitions(const PnCompiled *net, const char *name, char argument, GError **error) {
  int named = argument == 'a' ? -1 : pn_compiled_find_transition(net, name);
  guint8 *found = named >= 0        ? g_new0(guint8, net->n_transitions)
                  : argument == 't' ? NULL
                                    : find_action(net, name);
  if (named >= 0)
    found[named] = TRUE;
  if (!found)
    pn_fail(error, PN_ERROR_INPUT,
            argument == 't'   ? _("There is no transition “%s”.")
            : argument == 'a' ? _("There is no action “%s”.")
                              : _("There is no transition or action “%s”."),
            name);
  return found;
}

static void mark_reads(const PnObservable *self, PnIndices places) {
  for (guint i = 0; i < places.n && places.items[i] < self->net->n_places; i++)
    self->reads[places.items[i]] = TRUE;
}

static void mark_query(const PnObservable *self, const GArray *query) {
  const PnCompiled *net = self->net;
  guint32 lowest = G_MAXUINT32;
  for (guint i = 0; query && i < query->len; i++) {
    const PnRule *rule = &net->transitions[g_array_index(query, guint32, i)];
    mark_reads(self, rule->ability_reads);
    lowest = MIN(lowest, rule->priority);
  }
  for (const PnRule *rule = net->transitions; rule < net->transitions + net->n_transitions; rule++) {
    if (!query || rule->priority > lowest)
      mark_reads(self, rule->ability_reads);
    if (!query)
      mark_reads(self, pn_program_get_places(rule->value.program));
  }
}

static GArray *find_enabled_query(const PnCompiled *net, const PnExpr *call, GError **error) {
  if (pn_expr_get_n_children(call) != 1 || pn_expr_get_kind(pn_expr_get_child(call, 0)) != PN_EXPR_NAME)
    return pn_fail_null(error, PN_ERROR_INPUT, _("“%s” takes one name."), pn_expr_get_name(call));
  g_autofree guint8 *named =
      pn_find_transitions(net, pn_expr_get_name(pn_expr_get_child(call, 0)), 'x', error);
  GArray *query = named ? g_array_new(FALSE, FALSE, sizeof(guint32)) : NULL;
  for (guint32 t = 0; named && t < net->n_transitions; t++)
    if (named[t])
      g_array_append_val(query, t);
  return query;
}

static gboolean resolve_query(const PnExpr *expr, PnLeaf *leaf, gconstpointer data, GError **error) {
  const PnObservable *self = data;
  PnExprKind kind = pn_expr_get_kind(expr);
  if ((kind != PN_EXPR_CALL && kind != PN_EXPR_NAME) ||
      !g_str_equal(pn_expr_get_name(expr), kind == PN_EXPR_CALL ? "enabled" : "dead"))
    return pn_scope_resolve(expr, leaf, self->net->scope, error);
  GArray *query = kind == PN_EXPR_CALL ? find_enabled_query(self->net, expr, error) : NULL;
  if (kind == PN_EXPR_CALL && !query)
    return FALSE;
  *leaf = (PnLeaf){PN_LEAF_TOKENS, self->net->n_places + self->queries->len};
  g_ptr_array_add(self->queries, query);
  mark_query(self, query);
  return TRUE;
}

static void free_query(gpointer query) {
  if (query)
    g_array_unref(query);
}

PnObservable *pn_observable_new(const PnCompiled *net, const PnExpr *expr, gboolean is_condition,
                                const char *measure, GError **error) {
  g_autoptr(PnObservable) self = g_new0(PnObservable, 1);
  *self =
      (PnObservable){pn_compiled_ref(net), g_strdup(measure), is_condition,
                     .queries = g_ptr_array_new_with_free_func(free_query), g_new0(guint8, net->n_places)};
  self->program = pn_program_new(expr, is_condition, resolve_query, self, error);
  if (!self->program)
    return NULL;
  mark_reads(self, pn_program_get_places(self->program));
  guint n_slots;
  pn_program_get_slots(self->program, &n_slots);
  if (n_slots <= PN_MAX_LEVEL_NODES)
    return g_steal_pointer(&self);
  return pn_fail_null(error, PN_ERROR_INPUT, _("An expression that reads a level may have at most %d parts."),
                      PN_MAX_LEVEL_NODES);
}

void pn_observable_free(PnObservable *observable) {
  if (!observable)
    return;
  pn_program_free(observable->program);
  g_ptr_array_unref(observable->queries);
  g_free(observable->reads);
  g_free(observable->measure);
  pn_compiled_unref(observable->net);
  g_free(observable);
}

gboolean pn_observable_is_condition(const PnObservable *observable) {
  return observable->is_condition;
}

const char *pn_observable_get_measure(const PnObservable *observable) {
  return observable->measure;
}

const guint32 *pn_observable_get_fluid_places(const PnObservable *observable, guint *n_places) {
  *n_places = pn_program_get_inputs(observable->program).n;
  return pn_program_get_inputs(observable->program).items;
}

gboolean pn_observable_reads_level(const PnObservable *observable) {
  return pn_program_get_inputs(observable->program).n > 0;
}

gboolean pn_observable_reads_place(const PnObservable *observable, guint32 place) {
  return observable->reads[place];
}

int pn_observable_get_place(const PnObservable *observable) {
  const PnOperation *root = pn_program_get_root(observable->program);
  return root->kind == PN_EXPR_TOKENS && observable->queries->len == 0 ? (int)root->index : -1;
}

const PnProgram *pn_observable_get_program(const PnObservable *observable) {
  return observable->program;
}

static gboolean ask_enabled(const PnCompiled *net, const GArray *query, guint32 top, const gint32 *tokens,
                            gboolean *enabled, GError **error) {
  *enabled = FALSE;
  for (guint i = 0; i < query->len && !*enabled; i++)
    if (!pn_firing_is_enabled(net, g_array_index(query, guint32, i), tokens, top, enabled, error))
      return FALSE;
  return TRUE;
}

static gboolean ask_dead(const PnCompiled *net, guint32 top, const gint32 *tokens, gboolean *dead,
                         GError **error) {
  *dead = top == 0;
  for (guint32 t = 0; t < net->n_transitions && *dead; t++) {
    gboolean enabled;
    double value = 0;
    if (!pn_firing_is_enabled(net, t, tokens, 0, &enabled, error) ||
        (enabled && !pn_firing_get_value(net, t, tokens, &value, error)))
      return FALSE;
    *dead = value == 0;
  }
  return TRUE;
}

/* What the programs read: the tokens, followed by the answers to the queries. */
typedef struct {
  const gint32 *wholes;
  gint32 *heap;
  gint32 stack[STACK_TOKENS];
} Extension;

static gboolean extend(const PnObservable *self, const gint32 *tokens, Extension *extension, GError **error) {
  const PnCompiled *net = self->net;
  extension->heap = NULL;
  extension->wholes = tokens;
  if (self->queries->len == 0)
    return TRUE;

  guint size = net->n_places + self->queries->len;
  gint32 *wholes = extension->stack;
  if (size > STACK_TOKENS)
    wholes = extension->heap = g_new(gint32, size);
  extension->wholes = wholes;
  for (guint p = 0; p < net->n_places; p++)
    wholes[p] = tokens[p];
  guint32 top = pn_firing_find_priority(net, tokens);
  for (guint i = 0; i < self->queries->len; i++) {
    const GArray *query = self->queries->pdata[i];
    gboolean answer;
    if (query ? !ask_enabled(net, query, top, tokens, &answer, error)
              : !ask_dead(net, top, tokens, &answer, error))
      return FALSE;
    wholes[net->n_places + i] = answer != FALSE;
  }
  return TRUE;
}

gboolean pn_observable_get_parts(const PnObservable *observable, const gint32 *tokens, double *parts,
                                 GError **error) {
  Extension extension;
  gboolean done = extend(observable, tokens, &extension, error);
  if (done)
    pn_program_get_parts(observable->program, extension.wholes, parts);
  g_free(extension.heap);
  return done;
}

gboolean pn_observable_fail(const PnObservable *observable, const gint32 *tokens, GError **error) {
  g_autofree char *marking = pn_compiled_describe_marking(observable->net, tokens, PN_MARKING_IN_MESSAGE);
  return pn_fail(error, PN_ERROR_UNDEFINED_MEASURE, _("The measure “%s” is undefined in the marking %s."),
                 observable->measure, marking);
}

static gboolean refuse_level(const PnObservable *self, GError **error) {
  return pn_fail(error, PN_ERROR_NO_ANSWER,
                 _("The measure “%s” reads a fluid level where this analysis cannot. Simulation can."),
                 self->measure);
}

gboolean pn_observable_get_value(const PnObservable *observable, const gint32 *tokens, double *value,
                                 GError **error) {
  if (pn_program_get_root(observable->program)->reads_input)
    return refuse_level(observable, error);
  if (!pn_observable_get_parts(observable, tokens, value, error))
    return FALSE;
  return !isnan(*value) || pn_observable_fail(observable, tokens, error);
}

gboolean pn_observable_get_exact(const PnObservable *observable, const gint32 *tokens, mpq_ptr value,
                                 GError **error) {
  if (pn_program_get_root(observable->program)->reads_input)
    return refuse_level(observable, error);
  Extension extension;
  gboolean done = extend(observable, tokens, &extension, error);
  if (done && !pn_program_run_exact(observable->program, extension.wholes, NULL, value))
    done = pn_observable_fail(observable, tokens, error);
  g_free(extension.heap);
  return done;
}

gboolean pn_observable_get_piece(const PnObservable *observable, const double *parts, const PnLevelLine *line,
                                 double from, double to, PnPiece *piece, GError **error) {
  return pn_program_get_piece(observable->program, parts, line, from, to, piece) ||
         pn_fail(error, PN_ERROR_LIMIT,
                 _("The measure “%s” compares two functions of a level that are too close to tell apart."),
                 observable->measure);
}
