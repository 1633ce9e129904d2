#include "analysis/chains/sweep/pn-sweep.h"
#include "app/panes/pn-chain-choice.h"
#include "app/panes/pn-panes.h"
#include "app/panes/pn-sweep-range.h"
#include "base/pn-error.h"

#include <glib/gi18n.h>
#include <math.h>

enum {
  LINEAR,
  LOGARITHMIC,
  LISTED
};

typedef struct {
  GtkDropDown *parameter, *spacing;
  GtkWidget *range, *points;
  GtkEntry *first, *last, *count, *list;
  char *suggested_for; /* the id of the parameter whose range the entries hold */
} Axis;

typedef struct {
  Axis axes[2];
  GtkDropDown *goal, *objective, *chain;
  GtkEntry *time;
} Sweep;

typedef struct {
  PnSweepRequest sweep;
  GPtrArray *texts; /* that it points to */
} Request;

static void free_request(gpointer data) {
  g_ptr_array_unref(((Request *)data)->texts);
  g_free(data);
}

static void clear(gpointer data) {
  Sweep *sweep = data;
  g_free(sweep->axes[0].suggested_for);
  g_free(sweep->axes[1].suggested_for);
}

static void set_number(GtkEntry *entry, double number) {
  g_autofree char *text = pn_double_to_text(number, 10);
  gtk_editable_set_text(GTK_EDITABLE(entry), text);
}

static void adapt_axis(Axis *axis, const char *parameter, const PnNet *net) {
  gboolean listed = gtk_drop_down_get_selected(axis->spacing) == LISTED;
  gtk_widget_set_visible(axis->range, parameter != NULL && !listed);
  gtk_widget_set_visible(GTK_WIDGET(axis->list), parameter != NULL && listed);
  gtk_widget_set_visible(axis->points, parameter != NULL);
  gtk_widget_set_visible(GTK_WIDGET(axis->count), !listed);
  const char *id =
      parameter != NULL ? pn_element_get_id(pn_net_find(net, PN_KIND_PARAMETER, parameter)) : NULL;
  if (id == NULL || g_strcmp0(id, axis->suggested_for) == 0)
    return;
  PnSweepRange range = pn_sweep_range_suggest(net, parameter);
  set_number(axis->first, range.first);
  set_number(axis->last, range.last);
  set_number(axis->count, range.count);
  gtk_editable_set_text(GTK_EDITABLE(axis->list), "");
  g_free(axis->suggested_for);
  axis->suggested_for = g_strdup(id);
}

/* NULL for a second axis that is not used. */
static const char *get_parameter(const Sweep *sweep, guint axis) {
  GtkDropDown *choice = sweep->axes[axis].parameter;
  return axis == 1 && gtk_drop_down_get_selected(choice) == 0 ? NULL : pn_choice_get_text(choice);
}

static void adapt(PnPane *pane, const PnNet *net, gpointer data) {
  Sweep *sweep = data;
  guint n_parameters = pn_choice_set_names(sweep->axes[0].parameter, net, PN_KIND_PARAMETER);
  g_autoptr(GPtrArray) others = g_ptr_array_new_null_terminated(0, NULL, TRUE);
  GtkStringList *names = GTK_STRING_LIST(gtk_drop_down_get_model(sweep->axes[0].parameter));
  g_ptr_array_add(others, (gpointer)C_("parameter", "(none)"));
  for (guint i = 0; i < n_parameters; i++)
    if (i != gtk_drop_down_get_selected(sweep->axes[0].parameter))
      g_ptr_array_add(others, (gpointer)gtk_string_list_get_string(names, i));
  pn_choice_set_items(sweep->axes[1].parameter, (const char *const *)others->pdata);
  gtk_widget_set_sensitive(GTK_WIDGET(sweep->axes[0].parameter), n_parameters > 0);
  gtk_widget_set_visible(GTK_WIDGET(sweep->axes[1].parameter), n_parameters > 1);
  for (guint i = 0; i < 2; i++)
    adapt_axis(&sweep->axes[i], get_parameter(sweep, i), net);

  gboolean has_measures = pn_choice_set_names(sweep->objective, net, PN_KIND_MEASURE) > 0;
  if (!has_measures)
    gtk_drop_down_set_selected(sweep->goal, PN_GOAL_NONE);
  gtk_widget_set_sensitive(GTK_WIDGET(sweep->goal), has_measures);
  gtk_widget_set_tooltip_text(GTK_WIDGET(sweep->goal),
                              has_measures ? NULL : _("An optimum needs a measure."));
  gtk_widget_set_visible(GTK_WIDGET(sweep->objective),
                         gtk_drop_down_get_selected(sweep->goal) != PN_GOAL_NONE);
  pn_chain_choice_adapt(sweep->chain, net);
}

static const char *keep(GPtrArray *texts, char *text) {
  g_ptr_array_add(texts, text);
  return text;
}

/* As the command line has them. */
static char *read_values(const Axis *axis, const char *parameter, GError **error) {
  guint spacing = gtk_drop_down_get_selected(axis->spacing);
  if (spacing == LISTED) {
    g_autofree char *list = pn_entry_dup_list(axis->list);
    if (*list != '\0')
      return g_steal_pointer(&list);
    pn_fail(error, PN_ERROR_INPUT, _("List the values of “%s”, such as 1, 2, 5."), parameter);
    return NULL;
  }
  guint64 count = 0;
  if (!pn_entry_get_whole(axis->count, 1, PN_MAX_SWEEP_POINTS, &count, error))
    return NULL;
  g_autofree char *first = pn_entry_dup_expression(axis->first), *last = pn_entry_dup_expression(axis->last);
  if (count > 0 && *first != '\0' && *last != '\0')
    return g_strdup_printf("%s:%s:%u%s", first, last, (guint)count, spacing == LOGARITHMIC ? ":log" : "");
  pn_fail(error, PN_ERROR_INPUT, _("Give the range of “%s” and the number of points."), parameter);
  return NULL;
}

static gpointer ask(PnPane *pane, gpointer data, GError **error) {
  const Sweep *sweep = data;
  g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
  PnSweepRequest request = {
      {pn_chain_choice_get(sweep->chain)}, .goal = gtk_drop_down_get_selected(sweep->goal), .time = -1};
  if (get_parameter(sweep, 0) == NULL) {
    pn_fail(error, PN_ERROR_INPUT,
            _("A sweep varies a parameter. Add one to the net, and use it in a rate."));
    return NULL;
  }
  for (guint i = 0; i < 2 && get_parameter(sweep, i) != NULL; i++, request.n_axes++) {
    PnSweepAxis *axis = &request.axes[i];
    axis->parameter = keep(texts, g_strdup(get_parameter(sweep, i)));
    if ((axis->values = keep(texts, read_values(&sweep->axes[i], axis->parameter, error))) == NULL)
      return NULL;
  }
  if (!pn_entry_get_number(sweep->time, 0, G_MAXDOUBLE, &request.time, error))
    return NULL;
  request.transient = request.time >= 0;
  request.time = fmax(request.time, 0);
  if (request.goal != PN_GOAL_NONE)
    request.objective = keep(texts, g_strdup(pn_choice_get_text(sweep->objective)));
  return g_memdup2(&(Request){request, g_steal_pointer(&texts)}, sizeof(Request));
}

static PnResult *run(PnStudy *study, gconstpointer request, PnJob *job, GError **error) {
  return pn_sweep_run(study, &((const Request *)request)->sweep, job, error);
}

static void add_axis(PnPane *pane, Axis *axis, const char *label) {
  axis->parameter = pn_pane_add_choice(pane, label, NULL);
  axis->range = g_object_new(GTK_TYPE_BOX, "homogeneous", TRUE, NULL);
  axis->first = pn_pane_new_entry(pane, C_("range", "From"), "", C_("range", "From"));
  axis->last = pn_pane_new_entry(pane, C_("range", "To"), "", C_("range", "To"));
  gtk_widget_add_css_class(axis->range, "linked");
  gtk_box_append(GTK_BOX(axis->range), GTK_WIDGET(axis->first));
  gtk_box_append(GTK_BOX(axis->range), GTK_WIDGET(axis->last));
  pn_pane_add_control(pane, _("Range"), axis->range);
  axis->list = pn_pane_add_entry(pane, _("Values"), "", "1, 2, 5");
  axis->points = g_object_new(GTK_TYPE_BOX, "css-classes", (const char *[]){"linked", NULL}, NULL);
  axis->count = pn_pane_new_entry(pane, _("Number of points"), "", NULL);
  axis->spacing = pn_choice_new(
      (const char *[]){C_("spacing", "Linear"), C_("spacing", "Log"), C_("spacing", "Listed"), NULL});
  gtk_widget_set_hexpand(GTK_WIDGET(axis->spacing), TRUE);
  gtk_widget_set_tooltip_text(GTK_WIDGET(axis->spacing), _("Spacing"));
  pn_widget_set_label(GTK_WIDGET(axis->spacing), _("Spacing"));
  g_signal_connect_object(axis->spacing, "notify::selected", G_CALLBACK(pn_pane_changed), pane,
                          G_CONNECT_SWAPPED);
  gtk_box_append(GTK_BOX(axis->points), GTK_WIDGET(axis->count));
  gtk_box_append(GTK_BOX(axis->points), GTK_WIDGET(axis->spacing));
  pn_pane_add_control(pane, _("Points"), axis->points);
}

PnPane *pn_sweep_pane_new(PnDocument *document, PnCanvas *canvas) {
  static const PnPaneKind kind = {
      "sweep",    sizeof(Sweep), .adapt = adapt, .ask = ask, .free_request = free_request,
      .run = run, .clear = clear};
  PnPane *pane = pn_pane_new(&kind, document, canvas);
  Sweep *sweep = pn_pane_get_data(pane);
  add_axis(pane, &sweep->axes[0], _("Vary"));
  add_axis(pane, &sweep->axes[1], C_("second parameter", "And"));
  sweep->goal =
      pn_pane_add_choice(pane, C_("optimum", "Find"),
                         (const char *[]){C_("optimum", "(none)"), _("Maximum"), _("Minimum"), NULL});
  sweep->objective = pn_pane_add_choice(pane, _("Measure"), NULL);
  sweep->chain = pn_pane_add_chain_choice(pane);
  sweep->time = pn_pane_add_entry(pane, C_("time", "At"), "", _("Steady State"));
  return pane;
}
