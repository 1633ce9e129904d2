#include "equivalence/pn-trace.h"

#include "markov/views/pn-view-terms.h"

#include <glib/gi18n.h>

PnTrace *pn_trace_new(guint length) {
  PnTrace *trace = g_new(PnTrace, 1);
  *trace = (PnTrace){.length = length, .steps = g_new0(char *, length + 1)};
  return trace;
}

void pn_trace_free(PnTrace *trace) {
  for (guint i = 0; i < trace->length; i++)
    g_free(trace->steps[i]);
  g_free(trace->steps);
  g_clear_pointer(&trace->rates, pn_rationals_free);
  g_clear_pointer(&trace->drifts, pn_rationals_free);
  g_free(trace);
}

void pn_trace_observe(PnTrace *trace, guint position, const PnSubject *subject, const int *places,
                      guint32 state) {
  if (!pn_subject_is_continuous(subject))
    return;
  if (!trace->rates) {
    trace->rates = pn_rationals_new(trace->length + 1);
    trace->n_places = subject->drifts ? subject->drifts->n_places : 0;
    trace->drifts = subject->drifts ? pn_rationals_new((trace->length + (gsize)1) * trace->n_places) : NULL;
  }
  pn_graph_sum_row(subject->graph, state, &trace->rates[position]);
  for (guint q = 0; q < trace->n_places; q++)
    if (!places || places[q] != PN_UNPAIRED)
      mpq_set(&trace->drifts[(gsize)position * trace->n_places + q],
              pn_drifts_get(subject->drifts, state, places ? (guint)places[q] : q));
}

static gboolean matches(const PnTrace *trace, gsize position, const PnSubject *subject, const int *places,
                        guint32 state) {
  for (guint q = 0; trace->drifts && q < trace->n_places; q++) {
    mpq_srcptr wanted = &trace->drifts[position * trace->n_places + q];
    if (subject->drifts
            ? !mpq_equal(wanted, pn_drifts_get(subject->drifts, state, places ? (guint)places[q] : q))
            : mpq_sgn(wanted) != 0)
      return FALSE;
  }
  if (!trace->rates)
    return TRUE;
  g_auto(PnRational) rate;
  mpq_init(&rate);
  pn_graph_sum_row(subject->graph, state, &rate);
  return mpq_equal(&rate, &trace->rates[position]);
}

static PnTerms *new_start(const PnSubject *subject, const double *start) {
  PnTerms *terms = pn_terms_new();
  g_auto(PnRational) mass;
  mpq_init(&mass);
  for (guint32 s = 0; s < (start ? pn_subject_count_states(subject) : 1); s++) {
    mpq_set_d(&mass, start ? start[s] : 1);
    if (mpq_sgn(&mass) > 0)
      pn_terms_add(terms, 0, s, &mass, NULL);
  }
  return terms;
}

/* The probability of each label and target after one more step: only of `step`, unless that is NULL. It
 * stops short if the job is cancelled. */
static PnTerms *take_step(const PnSubject *subject, const PnTerms *before, const char *step, PnJob *job) {
  const PnRows *rows = pn_graph_get_rows(subject->graph);
  PnTerms *after = pn_terms_new();
  g_auto(PnRational) factor;
  mpq_init(&factor);
  for (const PnRowTerm *term = before->items; term != before->items + before->n && pn_job_check(job, NULL);
       term++) {
    guint32 s = term->target;
    mpq_set(&factor, &term->weight);
    if (pn_subject_is_continuous(subject) && rows->first[s] < rows->first[s + 1]) {
      pn_graph_sum_row(subject->graph, s, &factor);
      mpq_div(&factor, &term->weight, &factor);
    }
    for (guint32 e = rows->first[s]; e < rows->first[s + 1]; e++) {
      guint32 event = pn_rows_event(rows, e), label = rows->label[event];
      if (!step || g_str_equal(step, pn_graph_get_label(subject->graph, label)))
        pn_terms_add(after, label, rows->target[e], pn_graph_get_exact_weight(subject->graph, event),
                     &factor);
    }
  }
  pn_terms_combine(after);
  return after;
}

static guint32 find_likeliest(const PnTerms *terms) {
  guint best = 0;
  for (guint i = 1; i < terms->n; i++)
    if (mpq_cmp(&terms->items[i].weight, &terms->items[best].weight) > 0)
      best = i;
  return terms->n ? terms->items[best].target : PN_NO_STATE;
}

gboolean pn_trace_weigh(const PnTrace *trace, const PnSubject *subject, const int *places,
                        const double *start, mpq_ptr probability, PnPrefixFunc func, gpointer data,
                        PnJob *job, GError **error) {
  g_autoptr(PnTerms) mass = new_start(subject, start);
  for (guint position = 0; position <= trace->length; position++) {
    if (!pn_job_progress(job, position / (trace->length + 1.0), error, _("Following a trace")))
      return FALSE;
    if (position > 0) {
      g_autoptr(PnTerms) before = mass;
      mass = take_step(subject, before, trace->steps[position - 1], job);
    }
    for (PnRowTerm *term = mass->items; term != mass->items + mass->n; term++) {
      if (!pn_job_check(job, error))
        return FALSE;
      if (!matches(trace, position, subject, places, term->target))
        mpq_set_ui(&term->weight, 0, 1);
    }
    pn_terms_combine(mass);
    if (func || position == trace->length)
      pn_terms_sum(mass, probability);
    if (func)
      func(position, probability, find_likeliest(mass), data);
  }
  return pn_job_check(job, error);
}

/* A trace found on the way, with where it ends. All its terms have its last label. */
typedef struct Prefix Prefix;
struct Prefix {
  const Prefix *parent;
  guint length;
  PnTerms *mass;
  double probability; /* negative once it has been listed */
};

static void prefix_free(gpointer item) {
  pn_terms_free(((Prefix *)item)->mass);
  g_free(item);
}

static char *describe_letter(const PnSubject *subject, const PnRowTerm *term) {
  g_auto(PnRational) rate;
  mpq_init(&rate);
  if (pn_subject_is_continuous(subject))
    pn_graph_sum_row(subject->graph, term->target, &rate);
  g_autofree char *text = pn_rational_to_fraction(&rate);
  return g_strdup_printf("%u %u %s", term->label,
                         subject->drifts ? subject->drifts->profile[term->target] : 0, text);
}

static void extend(const PnSubject *subject, const Prefix *parent, GPtrArray *prefixes, PnJob *job) {
  g_autoptr(PnTerms) after = take_step(subject, parent->mass, NULL, job);
  g_autoptr(GHashTable) by_letter = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (const PnRowTerm *term = after->items; term != after->items + after->n; term++) {
    g_autofree char *letter = describe_letter(subject, term);
    Prefix *prefix = g_hash_table_lookup(by_letter, letter);
    if (!prefix) {
      prefix = g_memdup2(&(Prefix){parent, parent->length + 1, pn_terms_new()}, sizeof *prefix);
      g_ptr_array_add(prefixes, prefix);
      g_hash_table_insert(by_letter, g_steal_pointer(&letter), prefix);
    }
    pn_terms_add(prefix->mass, term->label, term->target, &term->weight, NULL);
    prefix->probability += mpq_get_d(&term->weight);
  }
}

static PnTrace *spell(const PnSubject *subject, const Prefix *last) {
  PnTrace *trace = pn_trace_new(last->length);
  for (const Prefix *prefix = last; prefix; prefix = prefix->parent) {
    const PnRowTerm *term = prefix->mass->items;
    pn_trace_observe(trace, prefix->length, subject, NULL, term->target);
    if (prefix->parent)
      trace->steps[prefix->length - 1] = g_strdup(pn_graph_get_label(subject->graph, term->label));
  }
  return trace;
}

GPtrArray *pn_trace_list_likeliest(const PnSubject *subject, const double *start, guint count, guint longest,
                                   PnJob *job, GError **error) {
  g_autoptr(GPtrArray) traces = g_ptr_array_new_with_free_func((GDestroyNotify)pn_trace_free);
  g_autoptr(GPtrArray) prefixes = g_ptr_array_new_with_free_func(prefix_free);
  g_ptr_array_add(prefixes, g_memdup2(&(Prefix){.mass = new_start(subject, start)}, sizeof(Prefix)));
  while (traces->len < count) {
    Prefix *best = prefixes->pdata[0];
    for (guint i = 1; i < prefixes->len; i++)
      if (((Prefix *)prefixes->pdata[i])->probability > best->probability)
        best = prefixes->pdata[i];
    if (best->probability < 0)
      break;
    best->probability = -1;
    if (best->length > 0)
      g_ptr_array_add(traces, spell(subject, best));
    if (best->length < longest)
      extend(subject, best, prefixes, job);
    if (!pn_job_check(job, error))
      return NULL;
  }
  return g_steal_pointer(&traces);
}
