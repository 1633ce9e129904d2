/* A quotient as a net: one token moves among the classes, so all the steps of a class are in conflict. */
#include "analysis/equivalence/pn-quotient.h"

#include "base/pn-error.h"
#include "expression/pn-label.h"
#include "markov/views/pn-exact-row.h"

#include <glib/gi18n.h>

#define EMPTY_STEP "{}"

typedef struct {
  const PnQuotient *quotient;
  const PnGraph *graph;
  const PnRows *rows;
  PnNet *net;
  GPtrArray *places, *fluid_places;
  GHashTable *fluid_names;
  guint n_transitions;
} Writer;

static void writer_clear(Writer *w) {
  g_clear_pointer(&w->net, pn_net_free);
  g_ptr_array_unref(w->places);
  g_ptr_array_unref(w->fluid_places);
  g_hash_table_unref(w->fluid_names);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Writer, writer_clear)

static void set_number(PnElement *element, PnField field, mpq_srcptr number) {
  g_autofree char *text = pn_rational_to_text(number);
  pn_element_set(element, field, text);
}

/* Fluid places keep their names, so the others give way. It takes the name. */
static PnElement *add_node(Writer *w, PnKind kind, char *wish) {
  g_autoptr(GString) name = g_string_new(wish);
  g_free(wish);
  while (g_hash_table_contains(w->fluid_names, name->str))
    g_string_append_c(name, '_');
  return pn_net_add(w->net, kind, NULL, name->str);
}

static char *merge_step(const char *step) {
  g_auto(GStrv) labels = pn_step_split(step);
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  for (char **label = labels; *label; label++) {
    g_auto(GStrv) actions = pn_label_split(*label);
    g_strv_builder_addv(builder, (const char **)actions);
  }
  g_auto(GStrv) all = g_strv_builder_end(builder);
  return pn_label_join((const char *const *)all, g_strv_length(all));
}

static PnElement *add_transition(Writer *w, guint32 from, const char *step, guint32 to) {
  PnKind kind = w->rows->flags[from] & PN_STATE_VANISHING ? PN_KIND_IMMEDIATE : PN_KIND_TIMED;
  PnElement *transition = add_node(w, kind, g_strdup_printf("t%u", ++w->n_transitions));
  g_autofree char *label = merge_step(step);
  pn_element_set(transition, PN_FIELD_LABEL, label);
  pn_net_add_arc(w->net, PN_KIND_ARC, NULL, w->places->pdata[from], transition);
  pn_net_add_arc(w->net, PN_KIND_ARC, NULL, transition, w->places->pdata[to]);
  return transition;
}

static const char *get_step(const Writer *w, guint32 edge) {
  return pn_graph_get_label(w->graph, w->rows->label[pn_rows_event(w->rows, edge)]);
}

static mpq_srcptr get_weight(const Writer *w, guint32 edge) {
  return pn_graph_get_exact_weight(w->graph, pn_rows_event(w->rows, edge));
}

/* Any transition of the class can carry its drifts; a dead class gets one of rate 0. */
static void add_pipes(Writer *w, guint32 k, PnElement *carrier) {
  g_auto(PnRational) flow = pn_rational_zero();
  for (guint q = 0; q < w->fluid_places->len; q++) {
    mpq_srcptr drift = pn_quotient_get_drift(w->quotient, k, q);
    if (mpq_sgn(drift) == 0)
      continue;
    if (!carrier) {
      carrier = add_transition(w, k, EMPTY_STEP, k);
      pn_element_set(carrier, PN_FIELD_RATE, "0");
    }
    const PnElement *ends[] = {carrier, w->fluid_places->pdata[q]};
    gboolean drains = mpq_sgn(drift) < 0;
    mpq_abs(&flow, drift);
    set_number(pn_net_add_arc(w->net, PN_KIND_FLUID_ARC, NULL, ends[drains], ends[!drains]), PN_FIELD_FLOW,
               &flow);
  }
}

/* For rates and immediate weights, which are the edges' own. */
static void add_race(Writer *w, guint32 k) {
  PnElement *first = NULL;
  for (guint32 e = w->rows->first[k]; e < w->rows->first[k + 1]; e++) {
    PnElement *transition = add_transition(w, k, get_step(w, e), w->rows->target[e]);
    set_number(transition, w->rows->flags[k] & PN_STATE_VANISHING ? PN_FIELD_WEIGHT : PN_FIELD_RATE,
               get_weight(w, e));
    first = first ? first : transition;
  }
  add_pipes(w, k, first);
}

/* The probability of the empty step, and the number of other steps. A view has no empty step, and any
 * probability would give the same view: this one makes all classes equally slow. */
static guint32 find_idling(const Writer *w, guint32 k, mpq_ptr idle) {
  guint32 n_steps = w->rows->first[k + 1] - w->rows->first[k];
  mpq_set_ui(idle, pn_relation_get_view(w->quotient->relation) != PN_VIEW_RAW, 1);
  for (guint32 e = w->rows->first[k]; e < w->rows->first[k + 1]; e++) {
    if (g_str_equal(get_step(w, e), EMPTY_STEP)) {
      mpq_set(idle, get_weight(w, e));
      n_steps--;
    }
  }
  return n_steps;
}

static void add_step(Writer *w, guint32 k, const char *step, guint32 to, mpq_srcptr weight, mpq_srcptr idle) {
  PnElement *transition = add_transition(w, k, step, to);
  g_auto(PnRational) probability = pn_rational_zero();
  mpq_add(&probability, weight, idle);
  mpq_div(&probability, weight, &probability);
  set_number(transition, PN_FIELD_PROBABILITY, &probability);
  if (pn_net_get_timing(w->net) == PN_TIMING_DISCRETE_WEIGHTED)
    set_number(transition, PN_FIELD_WEIGHT, weight);
}

static void add_steps(Writer *w, guint32 k) {
  g_autoptr(PnRationals) numbers = pn_rationals_new(2);
  mpq_ptr idle = &numbers[0], lost = &numbers[1];
  guint32 n_steps = find_idling(w, k, idle);
  for (guint32 e = w->rows->first[k]; e < w->rows->first[k + 1]; e++)
    if (!g_str_equal(get_step(w, e), EMPTY_STEP))
      add_step(w, k, get_step(w, e), w->rows->target[e], get_weight(w, e), idle);
  pn_graph_sum_row(w->graph, k, lost);
  mpz_sub(mpq_numref(lost), mpq_denref(lost), mpq_numref(lost));
  if (n_steps == 0 || mpq_sgn(lost) == 0)
    return;
  if (w->places->len == w->rows->n_states)
    g_ptr_array_add(w->places, add_node(w, PN_KIND_PLACE, g_strdup("lost")));
  add_step(w, k, EMPTY_STEP, w->rows->n_states, lost, idle);
}

/* `discrete` cannot choose among steps without a chance of idling, and `discrete-weighted` can only so. */
static gboolean choose_discrete_timing(Writer *w, GError **error) {
  guint32 hasty = PN_NO_STATE, other = PN_NO_STATE;
  g_auto(PnRational) idle = pn_rational_zero();
  for (guint32 k = w->rows->n_states; k-- > 0;) {
    if (w->rows->flags[k] & PN_STATE_VANISHING)
      other = k;
    else if (find_idling(w, k, &idle) > 1)
      *(mpq_sgn(&idle) == 0 ? &hasty : &other) = k;
  }
  pn_net_set_timing(w->net, hasty == PN_NO_STATE ? PN_TIMING_DISCRETE : PN_TIMING_DISCRETE_WEIGHTED);
  return hasty == PN_NO_STATE || other == PN_NO_STATE ||
         pn_fail(
             error, PN_ERROR_NO_ANSWER,
             _("No timing can express the quotient as a net. Class K%u chooses among steps and never idles, "
               "which needs discrete-weighted timing, and class K%u needs discrete timing."),
             hasty + 1, other + 1);
}

static void add_places(Writer *w) {
  const PnCompiled *source = pn_space_get_net(w->quotient->space);
  for (guint q = 0; q < source->n_fluid_places; q++) {
    const PnFluidPlace *place = &source->fluid_places[q];
    g_ptr_array_add(w->fluid_places, pn_net_add(w->net, PN_KIND_FLUID_PLACE, NULL, place->name));
    g_hash_table_add(w->fluid_names, (gpointer)place->name);
    if (place->exact_capacity)
      set_number(w->fluid_places->pdata[q], PN_FIELD_CAPACITY, place->exact_capacity);
  }
  for (guint32 k = 0; k < w->rows->n_states; k++)
    g_ptr_array_add(w->places, add_node(w, PN_KIND_PLACE, pn_class_name(k)));
  pn_element_set(w->places->pdata[0], PN_FIELD_TOKENS, "1");
}

PnNet *pn_quotient_to_net(PnStudy *study, PnRelation relation, PnJob *job, GError **error) {
  const PnQuotient *quotient = pn_study_get_quotient(study, relation, job, error);
  if (!quotient)
    return NULL;
  const PnRows *rows = pn_graph_get_rows(quotient->graph);
  if ((gsize)rows->n_states + rows->n_edges > PN_MAX_QUOTIENT_NODES)
    return pn_fail_null(
        error, PN_ERROR_LIMIT,
        _("The quotient has %u classes and %u edges. As a net it may have %d of both together."),
        rows->n_states, rows->n_edges, PN_MAX_QUOTIENT_NODES);
  g_auto(Writer) w = {quotient,
                      quotient->graph,
                      rows,
                      pn_net_new(PN_TIMING_CONTINUOUS),
                      g_ptr_array_new(),
                      g_ptr_array_new(),
                      g_hash_table_new(g_str_hash, g_str_equal)};
  gboolean continuous = pn_quotient_is_continuous(w.quotient);
  if (!continuous && !choose_discrete_timing(&w, error))
    return NULL;
  const char *stem = pn_net_get_name(pn_study_get_net(study));
  g_autofree char *name = g_strconcat(stem, *stem ? "-" : "", "quotient", NULL);
  pn_net_set_name(w.net, name);
  add_places(&w);
  for (guint32 k = 0; k < rows->n_states; k++) {
    if (!pn_job_check(job, error))
      return NULL;
    (continuous || rows->flags[k] & PN_STATE_VANISHING ? add_race : add_steps)(&w, k);
  }
  return g_steal_pointer(&w.net);
}
