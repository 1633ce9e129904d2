#include "app/panes/pn-panes.h"
#include "base/pn-error.h"
#include "expression/pn-name.h"
#include "model/pn-check.h"

#include <glib/gi18n.h>
#include <math.h>

typedef struct {
  GtkDropDown *parameter, *spacing;
  GtkWidget *range, *points;
  GtkEntry *first, *last, *count, *list;
  char *suggested_for; /* the id of the parameter whose range the entries hold */
} Axis;

typedef struct {
  Axis axes[2];
  GtkDropDown *goal, *objective;
} Sweep;

static void clear(gpointer data) {
  Sweep *sweep = data;
  g_free(sweep->axes[0].suggested_for);
  g_free(sweep->axes[1].suggested_for);
}

static guint count_problems(const PnNet *net) {
  g_autoptr(GPtrArray) problems = pn_check_net(net);
  return problems->len;
}

/* Trying a value finds every way in which the parameter is used, through other parameters too. */
static gboolean is_refused(const PnNet *net, const char *parameter, double value) {
  g_autoptr(PnNet) trial = pn_net_copy(net);
  g_autofree char *text = pn_double_to_text(value, 0);
  return pn_net_set_parameter(trial, parameter, text, NULL) && count_problems(trial) > count_problems(net);
}

typedef struct {
  double first, last;
  guint count;
} Range;

/* Around the parameter's value: whole numbers where the net needs them, within 0 and 1 for what looks like a
 * probability, else from a tenth of it to twice. */
static Range suggest_range(const PnNet *net, const char *parameter) {
  g_autoptr(PnScope) scope = pn_scope_new(net);
  mpq_srcptr exact = pn_scope_get_parameter(scope, parameter, NULL);
  double value = exact != NULL ? pn_rational_to_double(exact) : 1;
  if (value == floor(value) && is_refused(net, parameter, value + 1.0 / 1024)) {
    /* The markings may multiply with each token, so this goes little further up. */
    double first = fmax(value - 5, MIN(value, 1));
    return (Range){first, value + 2, (guint)(value + 3 - first)};
  }
  if (value > 0 && value <= 1 && is_refused(net, parameter, 1.05))
    return (Range){0.05, 0.95, 19};
  if (value == 0)
    return (Range){0, 1, 21};
  return (Range){fmin(value / 10, 2 * value), fmax(value / 10, 2 * value), 20};
}

static void set_number(GtkEntry *entry, double number) {
  g_autofree char *text = pn_double_to_text(number, 10);
  gtk_editable_set_text(GTK_EDITABLE(entry), text);
}

static void adapt_axis(Axis *axis, const char *parameter, const PnNet *net) {
  gboolean listed = g_str_equal(pn_choice_get_word(axis->spacing), "listed");
  gtk_widget_set_visible(axis->range, parameter != NULL && !listed);
  gtk_widget_set_visible(GTK_WIDGET(axis->list), parameter != NULL && listed);
  gtk_widget_set_visible(axis->points, parameter != NULL);
  gtk_widget_set_visible(GTK_WIDGET(axis->count), !listed);
  const char *id =
      parameter != NULL ? pn_element_get_id(pn_net_find(net, PN_KIND_PARAMETER, parameter)) : NULL;
  if (id == NULL || g_strcmp0(id, axis->suggested_for) == 0)
    return;
  Range range = suggest_range(net, parameter);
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
  return axis == 1 && gtk_drop_down_get_selected(choice) == 0 ? NULL : pn_choice_get_word(choice);
}

static void adapt(const PnNet *net, gpointer data) {
  Sweep *sweep = data;
  guint n_parameters = pn_net_count(net, PN_KIND_PARAMETER);
  GStrvBuilder *others = g_strv_builder_new();
  g_strv_builder_add_many(others, "", C_("parameter", "(none)"), NULL);
  for (guint i = 0; i < pn_net_get_size(net); i++) {
    const char *name = pn_element_get_name(pn_net_get(net, i));
    if (pn_element_get_kind(pn_net_get(net, i)) == PN_KIND_PARAMETER &&
        !g_str_equal(name, get_parameter(sweep, 0)))
      g_strv_builder_add_many(others, name, name, NULL);
  }
  pn_choice_set_items(sweep->axes[1].parameter, others);
  gtk_widget_set_sensitive(GTK_WIDGET(sweep->axes[0].parameter), n_parameters > 0);
  gtk_widget_set_visible(GTK_WIDGET(sweep->axes[1].parameter), n_parameters > 1);
  for (guint i = 0; i < 2; i++)
    adapt_axis(&sweep->axes[i], get_parameter(sweep, i), net);

  gboolean has_measures = pn_net_count(net, PN_KIND_MEASURE) > 0;
  if (!has_measures)
    gtk_drop_down_set_selected(sweep->goal, 0);
  gtk_widget_set_sensitive(GTK_WIDGET(sweep->goal), has_measures);
  gtk_widget_set_tooltip_text(GTK_WIDGET(sweep->goal),
                              has_measures ? NULL : _("An optimum needs a measure."));
  gtk_widget_set_visible(GTK_WIDGET(sweep->objective), gtk_drop_down_get_selected(sweep->goal) != 0);
}

/* As the command line has them. */
static char *read_values(const Axis *axis, const char *parameter, GError **error) {
  const char *spacing = pn_choice_get_word(axis->spacing);
  if (g_str_equal(spacing, "listed")) {
    g_autofree char *list = pn_entry_dup_list(axis->list);
    if (*list != '\0')
      return g_steal_pointer(&list);
    return pn_fail_null(error, PN_ERROR_INPUT, _("List the values of “%s”, such as 1, 2, 5."), parameter);
  }
  static const PnOption points = {"points", PN_OPTION_WHOLE, .least = "1",
                                  .most = G_STRINGIFY(PN_MAX_SWEEP_POINTS)};
  double count = 0;
  if (!pn_entry_read_number(axis->count, &points, &count, error))
    return NULL;
  g_autofree char *first = pn_entry_dup_expression(axis->first), *last = pn_entry_dup_expression(axis->last);
  if (count > 0 && *first != '\0' && *last != '\0')
    return g_strdup_printf("%s:%s:%u%s", first, last, (guint)count, spacing);
  return pn_fail_null(error, PN_ERROR_INPUT, _("Give the range of “%s” and the number of points."),
                      parameter);
}

static gboolean ask(const PnNet *net, PnRequest **request, gpointer data, GError **error) {
  const Sweep *sweep = data;
  if (get_parameter(sweep, 0) == NULL)
    return pn_fail(error, PN_ERROR_INPUT,
                   _("A sweep varies a parameter. Add one to the net, and use it in a rate."));
  g_auto(GStrv) axes = g_new0(char *, 3);
  for (guint i = 0; i < 2 && get_parameter(sweep, i) != NULL; i++) {
    g_autofree char *name = pn_name_quote(get_parameter(sweep, i));
    g_autofree char *values = read_values(&sweep->axes[i], get_parameter(sweep, i), error);
    if (values == NULL)
      return FALSE;
    axes[i] = g_strconcat(name, "=", values, NULL);
  }
  const char *goal = pn_choice_get_word(sweep->goal);
  return pn_request_set_all(*request, "vary", (const char *const *)axes, _("Vary"), error) &&
         (*goal == '\0' ||
          pn_request_set(*request, goal, pn_choice_get_word(sweep->objective), _("Measure"), error));
}

static void offer_parameters(const PnNet *net, GStrvBuilder *choices) {
  pn_offer_names(net, PN_KIND_PARAMETER, choices);
}

static void offer_measures(const PnNet *net, GStrvBuilder *choices) {
  pn_offer_names(net, PN_KIND_MEASURE, choices);
}

/* The first two words end a range. */
static void offer_spacings(const PnNet *net, GStrvBuilder *choices) {
  g_strv_builder_add_many(choices, "", C_("spacing", "Linear"), ":log", C_("spacing", "Log"), "listed",
                          C_("spacing", "Listed"), NULL);
}

/* The words are the names of options. */
static void offer_goals(const PnNet *net, GStrvBuilder *choices) {
  g_strv_builder_add_many(choices, "", C_("optimum", "(none)"), "maximize", _("Maximum"), "minimize",
                          _("Minimum"), NULL);
}

static GtkDropDown *add_choice(PnControls *controls, const char *label, PnOfferFunc offer) {
  return pn_controls_add(controls, label, pn_controls_new_choice(controls, label, offer));
}

static GtkWidget *add_pair(PnControls *controls, const char *label, gpointer left, gpointer right,
                           gboolean even) {
  GtkBox *box = g_object_new(GTK_TYPE_BOX, "homogeneous", even, NULL);
  gtk_widget_add_css_class(GTK_WIDGET(box), "linked");
  gtk_box_append(box, left);
  gtk_box_append(box, right);
  return pn_controls_add(controls, label, box);
}

static void add_axis(PnControls *controls, Axis *axis, const char *label, PnOfferFunc offer) {
  axis->parameter = add_choice(controls, label, offer);
  axis->first = pn_controls_new_entry(controls, C_("range", "From"), NULL, C_("range", "From"));
  axis->last = pn_controls_new_entry(controls, C_("range", "To"), NULL, C_("range", "To"));
  axis->range = add_pair(controls, _("Range"), axis->first, axis->last, TRUE);
  axis->list =
      pn_controls_add_bound(controls, NULL, pn_controls_new_entry(controls, _("Values"), NULL, "1, 2, 5"));
  axis->count = pn_controls_new_entry(controls, _("Number of points"), NULL, NULL);
  axis->spacing = pn_controls_new_choice(controls, _("Spacing"), offer_spacings);
  g_object_set(axis->spacing, "hexpand", TRUE, "tooltip-text", _("Spacing"), NULL);
  axis->points = add_pair(controls, _("Points"), axis->count, axis->spacing, FALSE);
}

static void build(PnPane *pane, PnControls *controls, gpointer data) {
  Sweep *sweep = data;
  add_axis(controls, &sweep->axes[0], _("Vary"), offer_parameters);
  add_axis(controls, &sweep->axes[1], C_("second parameter", "And"), NULL);
  sweep->goal = add_choice(controls, C_("optimum", "Find"), offer_goals);
  sweep->objective = add_choice(controls, _("Measure"), offer_measures);
  pn_controls_add_option(controls, "chain");
  pn_controls_add_bound(controls, "at",
                        pn_controls_new_entry(controls, C_("time", "At"), NULL, _("Steady State")));
}

const PnPaneKind pn_sweep_pane = {&pn_sweep_class, "sweep", sizeof(Sweep), build, adapt, ask, .clear = clear};
