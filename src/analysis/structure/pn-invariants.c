#include "analysis/structure/pn-structure-parts.h"

#include <glib/gi18n.h>

/* What a term takes in a JSON tree. */
#define BYTES_OF_A_MEMBER 200

typedef struct {
  const PnCompiled *net;
  PnSemiflowKind kind;
  const GPtrArray *semiflows;
} Listing;

static const char *get_name(const Listing *listing, guint32 index) {
  return listing->kind == PN_SEMIFLOWS_OF_PLACES ? listing->net->places[index].name
                                                 : listing->net->transitions[index].name;
}

static PnCell count_tokens(const PnVector *semiflow, const PnCompiled *net) {
  g_auto(PnRational) sum = pn_rational_zero();
  pn_semiflow_count_tokens(semiflow, net, mpq_numref(&sum));
  /* Past what a double holds exactly, the digits are kept as text. */
  return mpz_sizeinbase(mpq_numref(&sum), 2) <= 53 ? pn_cell_number(mpq_get_d(&sum)) : pn_cell_exact(&sum);
}

static PnCell get_cell(guint row, guint column, gpointer data) {
  const Listing *listing = data;
  const PnVector *semiflow = g_ptr_array_index(listing->semiflows, row);
  if (column == 1)
    return count_tokens(semiflow, listing->net);
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < semiflow->n; i++) {
    gint64 weight = semiflow->items[i].weight;
    g_string_append(text, weight < 0 ? " − " : i > 0 ? " + " : "");
    if (ABS(weight) > 1)
      g_string_append_printf(text, "%" G_GINT64_FORMAT " ", ABS(weight));
    g_string_append(text, get_name(listing, semiflow->items[i].index));
  }
  return pn_cell_take_text(g_string_free(text, FALSE));
}

static void focus_row(guint row, GHashTable *tokens, GPtrArray *lit, gpointer data) {
  const Listing *listing = data;
  const PnVector *semiflow = g_ptr_array_index(listing->semiflows, row);
  for (guint i = 0; i < semiflow->n; i++) {
    guint32 index = semiflow->items[i].index;
    g_ptr_array_add(lit, (gpointer)(listing->kind == PN_SEMIFLOWS_OF_PLACES
                                        ? listing->net->places[index].id
                                        : listing->net->transitions[index].id));
  }
}

static void add_table(PnResult *result, const Listing *listing, const char *id, const char *title) {
  gboolean of_places = listing->kind == PN_SEMIFLOWS_OF_PLACES;
  pn_result_add_fact(result, title, PN_COLUMN_COUNT, pn_cell_number(listing->semiflows->len));
  PnTable *table = pn_table_new(id, title);
  pn_table_add_column(table, of_places ? _("Places") : _("Transitions"), PN_COLUMN_TEXT);
  if (of_places)
    pn_table_add_column(table, _("Tokens"), PN_COLUMN_COUNT);
  Listing *kept = g_memdup2(listing, sizeof *listing);
  pn_table_set_source(table, listing->semiflows->len, get_cell, kept, g_free);
  pn_table_set_focus_func(table, focus_row, kept, NULL);
  pn_result_add_table(result, table);
}

static JsonArray *list_in_json(const Listing *listing) {
  JsonArray *list = json_array_new();
  for (guint s = 0; s < listing->semiflows->len; s++) {
    const PnVector *semiflow = g_ptr_array_index(listing->semiflows, s);
    JsonObject *entry = json_object_new(), *weights = json_object_new();
    for (guint i = 0; i < semiflow->n; i++)
      json_object_set_int_member(weights, get_name(listing, semiflow->items[i].index),
                                 semiflow->items[i].weight);
    json_object_set_object_member(entry, "weights", weights);
    if (listing->kind == PN_SEMIFLOWS_OF_PLACES) {
      g_auto(PnCell) tokens = count_tokens(semiflow, listing->net);
      if (tokens.text != NULL)
        json_object_set_string_member(entry, "tokens", tokens.text);
      else
        json_object_set_int_member(entry, "tokens", (gint64)tokens.number);
    }
    json_array_add_object_element(list, entry);
  }
  return list;
}

static gboolean reserve_json(const GPtrArray *semiflows, PnJob *job, GError **error) {
  double n_members = 0;
  for (guint s = 0; s < semiflows->len; s++)
    n_members += ((const PnVector *)g_ptr_array_index(semiflows, s))->n + 4;
  return pn_job_reserve(job, n_members * BYTES_OF_A_MEMBER, _("the invariants"), error);
}

static gpointer find_semiflows(PnStudy *study, gconstpointer data, PnJob *job, GError **error) {
  const Listing *listing = data;
  return pn_semiflows_find(listing->net, listing->kind, job, error);
}

static void note_varying_effects(const PnCompiled *net, PnJob *job) {
  g_autofree guint32 *varying = g_new(guint32, net->n_transitions + 1);
  guint n = 0;
  for (guint32 t = 0; t < net->n_transitions; t++)
    if (net->transitions[t].n_effects > 1)
      varying[n++] = t;
  g_autofree char *names = pn_compiled_describe_transitions(net, varying, n);
  if (n > 0)
    pn_job_note(job,
                _("The effect of %s varies with the marking. Only invariants that hold for any such effect "
                  "are listed."),
                names);
}

const GPtrArray *pn_result_add_semiflows(PnResult *result, PnSemiflowKind kind, PnJob *job, GError **error) {
  const char *field = kind == PN_SEMIFLOWS_OF_PLACES ? "places" : "transitions";
  JsonObject *json = pn_result_get_json(result);
  if (!json_object_has_member(json, "invariants"))
    json_object_set_object_member(json, "invariants", json_object_new());
  JsonObject *invariants = json_object_get_object_member(json, "invariants");
  json_object_set_null_member(invariants, field);

  PnStudy *study = pn_result_get_study(result);
  Listing listing = {pn_study_get_compiled(study, job, error), kind};
  if (listing.net == NULL)
    return NULL;
  g_autofree char *key = g_strconcat("semiflows of ", field, NULL);
  listing.semiflows =
      pn_study_remember(study, key, find_semiflows, &listing, (GDestroyNotify)g_ptr_array_unref, job, error);
  if (listing.semiflows == NULL || !reserve_json(listing.semiflows, job, error))
    return NULL;
  note_varying_effects(listing.net, job);
  if (kind == PN_SEMIFLOWS_OF_PLACES)
    add_table(result, &listing, "place-invariants", _("Place invariants"));
  else
    add_table(result, &listing, "transition-invariants", _("Transition invariants"));
  json_object_set_array_member(invariants, field, list_in_json(&listing));
  return listing.semiflows;
}

static gpointer find_signed(PnStudy *study, gconstpointer data, PnJob *job, GError **error) {
  const Listing *listing = data;
  return pn_signed_flows_find(listing->net, listing->semiflows, job, error);
}

gboolean pn_result_add_signed_invariants(PnResult *result, const GPtrArray *semiflows, PnJob *job,
                                         GError **error) {
  json_object_set_null_member(pn_result_get_json(result), "signed_invariants");
  if (semiflows == NULL)
    return TRUE;
  PnStudy *study = pn_result_get_study(result);
  Listing listing = {pn_study_get_compiled(study, job, NULL), PN_SEMIFLOWS_OF_PLACES, semiflows};
  g_autoptr(GError) fault = NULL;
  listing.semiflows = pn_study_remember(study, "signed flows", find_signed, &listing,
                                        (GDestroyNotify)g_ptr_array_unref, job, &fault);
  if (listing.semiflows == NULL || !reserve_json(listing.semiflows, job, &fault))
    return pn_structure_go_on_without(_("The signed invariants are left out."), fault, job, error);
  if (listing.semiflows->len > 0)
    add_table(result, &listing, "signed-invariants", _("Signed invariants"));
  json_object_set_array_member(pn_result_get_json(result), "signed_invariants", list_in_json(&listing));
  return TRUE;
}

gboolean pn_result_add_invariants(PnResult *result, PnJob *job, GError **error) {
  const GPtrArray *of_places = pn_result_add_semiflows(result, PN_SEMIFLOWS_OF_PLACES, job, error);
  return of_places != NULL && pn_result_add_signed_invariants(result, of_places, job, error) &&
         pn_result_add_semiflows(result, PN_SEMIFLOWS_OF_TRANSITIONS, job, error) != NULL;
}
