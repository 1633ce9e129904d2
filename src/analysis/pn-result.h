/* What an analysis returns, in a form that either front end shows without knowing the analysis: facts,
 * tables and plots for people, and a JSON object for programs. Immutable once returned. */
#pragma once

#include "analysis/pn-plot.h"
#include "analysis/pn-study.h"
#include "analysis/pn-table.h"

#include <json-glib/json-glib.h>

typedef struct {
  char *title;
  PnColumnKind kind;
  PnCell value;
} PnFact;

/* A value to show beside a node of the canvas. */
typedef struct {
  char *element; /* its id */
  PnCell value;
} PnBadge;

typedef struct PnResult PnResult;

/* It keeps the study alive, so tables may borrow from that. */
PnResult *pn_result_new(PnStudy *study);
PnResult *pn_result_ref(PnResult *result);
void pn_result_unref(PnResult *result);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnResult, pn_result_unref)

/* These take the cell, table or plot. The first table and the first plot are the main ones. */
void pn_result_add_fact(PnResult *result, const char *title, PnColumnKind kind, PnCell value);
void pn_result_add_badge(PnResult *result, const char *element, PnCell value);
void pn_result_add_table(PnResult *result, PnTable *table);
void pn_result_add_plot(PnResult *result, PnPlot *plot);
/* A fact that is also a JSON field. */
void pn_result_add_count(PnResult *result, const char *field, const char *title, guint32 count);
/* How the numbers were found, with the residual or error bound. Also the JSON field `method`. */
void pn_result_set_method(PnResult *result, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* A question was answered with no. */
void pn_result_set_negative(PnResult *result, gboolean negative);
/* A question could not be decided; the result says why. */
void pn_result_set_undecided(PnResult *result, gboolean undecided);
/* Whatever else one analysis hands over, behind a typed getter in its own header. */
void pn_result_attach(PnResult *result, const char *key, gpointer item, GDestroyNotify destroy);

PnStudy *pn_result_get_study(const PnResult *result);
JsonObject *pn_result_get_json(const PnResult *result);
const GPtrArray *pn_result_get_facts(const PnResult *result);
const GPtrArray *pn_result_get_badges(const PnResult *result);
const GPtrArray *pn_result_get_tables(const PnResult *result);
const GPtrArray *pn_result_get_plots(const PnResult *result);
/* NULL if there is none. */
PnTable *pn_result_find_table(const PnResult *result, const char *id);
PnPlot *pn_result_find_plot(const PnResult *result, const char *id);
const char *pn_result_get_method(const PnResult *result);
gboolean pn_result_is_negative(const PnResult *result);
gboolean pn_result_is_undecided(const PnResult *result);
gpointer pn_result_get_attached(const PnResult *result, const char *key);

/* Values as the JSON output spells them: infinity is "inf", NAN null, and an exact number a string. */
JsonNode *pn_json_number(double number);
JsonNode *pn_json_cell(const PnCell *cell);
JsonNode *pn_json_rational(mpq_srcptr value, gboolean exact);
/* NULL unless the node, which may be NULL, is a string. */
const char *pn_json_get_text(JsonNode *node);
JsonNode *pn_json_take_array(JsonArray *array);
JsonNode *pn_json_marking(const PnSpace *space, guint32 state);
/* Whether a JSON listing of so many markings fits in memory. */
gboolean pn_json_reserve_markings(const PnSpace *space, double n_markings, PnJob *job, GError **error);
