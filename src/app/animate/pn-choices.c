#include "app/animate/pn-choices.h"

#include "app/animate/pn-step-menu.h"
#include "app/widgets/pn-widgets.h"
#include "app/workers/pn-runner.h"

#include <glib/gi18n.h>
#include <math.h>

#define MOST_ROWS 40
#define ROOM_FOR_A_NAME 16 /* characters; a tooltip on every row would cover the next one */

struct _PnChoices {
  GtkBox parent;
  GtkLabel *heading, *remark, *picked_label, *chance_label;
  GtkListBox *list;
  GtkWidget *picked_box, *fire;
  const PnAnimationPlan *plan;
  PnPlayer *player;
  PnRunner *runner;
  GBytes *marking;  /* that is on offer; NULL while the player does not wait */
  PnStepMenu *menu; /* of that marking, once it is known */
  GArray *picked;   /* ascending */
};

G_DEFINE_FINAL_TYPE(PnChoices, pn_choices, GTK_TYPE_BOX)

static PnStep get_picked(const PnChoices *self) {
  return (PnStep){(const guint32 *)(void *)self->picked->data, self->picked->len};
}

static void show_picked(PnChoices *self) {
  gtk_widget_set_visible(self->picked_box, self->picked->len > 0);
  if (self->picked->len == 0)
    return;
  PnStep step = get_picked(self);
  double chance = pn_simulator_weigh(pn_timeline_get_simulator(pn_player_get_timeline(self->player)), &step);
  int listed = self->menu ? pn_step_menu_find(self->menu, &step) : -1;
  g_autofree char *name = pn_step_describe(self->plan->net, &step);
  g_autofree char *number = listed >= 0     ? pn_step_menu_describe_chance(self->menu, listed)
                            : isnan(chance) ? g_strdup("> 0")
                                            : pn_double_to_display(chance, 4);
  g_autofree char *text = g_strdup_printf(_("Probability %s"), number);
  gtk_label_set_text(self->picked_label, name);
  gtk_label_set_text(self->chance_label, chance == 0 ? _("Not a possible step") : text);
  gtk_widget_set_sensitive(self->fire, chance != 0);
}

static void set_remark(PnChoices *self, const char *text) {
  gtk_label_set_text(self->remark, text ? text : "");
  gtk_widget_set_visible(GTK_WIDGET(self->remark), text != NULL);
}

static GtkListBoxRow *add_row(PnChoices *self) {
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
  GtkWidget *chance = gtk_label_new(NULL);
  gtk_widget_add_css_class(chance, "numeric");
  gtk_box_append(GTK_BOX(box), g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", TRUE, "ellipsize",
                                            PANGO_ELLIPSIZE_END, "max-width-chars", 1, NULL));
  gtk_box_append(GTK_BOX(box), chance);
  gtk_list_box_append(self->list, box);
  return GTK_LIST_BOX_ROW(gtk_widget_get_parent(box));
}

/* Rows are reused, so that the keyboard focus stays in the list from one firing to the next. */
static void show_rows(PnChoices *self, guint n) {
  for (guint i = 0; i < n; i++) {
    GtkListBoxRow *row = gtk_list_box_get_row_at_index(self->list, (int)i);
    row = row ? row : add_row(self);
    PnStep step = pn_step_menu_get_step(self->menu, i);
    g_autofree char *name = pn_step_describe(self->plan->net, &step);
    g_autofree char *chance = pn_step_menu_describe_chance(self->menu, i);
    g_autofree char *both = g_strdup_printf(_("%s, with probability %s"), name, chance);
    gtk_label_set_text(GTK_LABEL(gtk_widget_get_first_child(gtk_list_box_row_get_child(row))), name);
    gtk_label_set_text(GTK_LABEL(gtk_widget_get_last_child(gtk_list_box_row_get_child(row))), chance);
    gtk_widget_set_tooltip_text(GTK_WIDGET(row), g_utf8_strlen(name, -1) > ROOM_FOR_A_NAME ? name : NULL);
    pn_widget_set_label(GTK_WIDGET(row), both);
  }
  for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(self->list, (int)n));) {
    if (n > 0 && gtk_widget_is_focus(GTK_WIDGET(row)))
      gtk_widget_grab_focus(GTK_WIDGET(gtk_list_box_get_row_at_index(self->list, 0)));
    gtk_list_box_remove(self->list, GTK_WIDGET(row));
  }
}

typedef struct {
  const PnCompiled *net;
  GBytes *marking;
} Order;

static void free_order(gpointer data) {
  g_autofree Order *order = data;
  pn_compiled_unref(order->net);
  g_bytes_unref(order->marking);
}

static gpointer make_menu(gpointer input, PnJob *job, GError **error) {
  const Order *order = input;
  return pn_step_menu_new(order->net, g_bytes_get_data(order->marking, NULL), job, error);
}

static void take_menu(gpointer owner, gpointer menu, const char *const *notes, const GError *error) {
  PnChoices *self = owner;
  self->menu = menu;
  guint n = menu ? pn_step_menu_get_count(menu) : 0, more = n - MIN(n, MOST_ROWS);
  g_autofree char *rest =
      g_strdup_printf(g_dngettext(NULL, "%u more is less likely.", "%u more are less likely.", more), more);
  show_rows(self, n - more);
  set_remark(self, error ? error->message : more > 0 ? rest : NULL);
  show_picked(self);
}

static const PnWork menu_work = {make_menu, take_menu, free_order, (GDestroyNotify)pn_step_menu_free};

static void withdraw(PnChoices *self) {
  pn_runner_cancel(self->runner);
  pn_discard(g_steal_pointer(&self->menu), (GDestroyNotify)pn_step_menu_free);
  g_clear_pointer(&self->marking, g_bytes_unref);
  g_array_set_size(self->picked, 0);
  show_picked(self);
}

static void offer(PnChoices *self, const PnStretch *stretch) {
  g_autoptr(GBytes) marking = g_bytes_new(stretch->tokens, self->plan->net->n_places * sizeof(gint32));
  if (self->marking && g_bytes_equal(marking, self->marking))
    return;
  withdraw(self);
  self->marking = g_bytes_ref(marking);
  gtk_label_set_text(self->heading, stretch->vanishing                                ? _("Next, at once")
                                    : self->plan->net->timing == PN_TIMING_CONTINUOUS ? _("Next firing")
                                                                                      : _("Next tick"));
  Order order = {pn_compiled_ref(self->plan->net), g_steal_pointer(&marking)};
  pn_runner_start(self->runner, &menu_work, g_memdup2(&order, sizeof order));
}

void pn_choices_update(PnChoices *self) {
  if (!self->player)
    return;
  const PnStretch *stretch = pn_player_get_stretch(self->player);
  gboolean playing = pn_player_is_playing(self->player), failed = pn_player_get_fault(self->player) != NULL;
  if (!playing && !failed && !stretch->dead) {
    offer(self, stretch);
    return;
  }
  withdraw(self);
  show_rows(self, 0);
  set_remark(self, failed          ? NULL
                   : stretch->dead ? _("The marking is dead: nothing can fire.")
                                   : _("Pause to choose."));
}

void pn_choices_set_player(PnChoices *self, const PnAnimationPlan *plan, PnPlayer *player) {
  withdraw(self);
  show_rows(self, 0);
  set_remark(self, NULL);
  self->plan = plan;
  self->player = player;
}

static void fire(PnChoices *self, PnStep step) {
  pn_player_step(self->player, &step);
  g_array_set_size(self->picked, 0);
  show_picked(self);
  g_signal_emit_by_name(self, "changed");
}

static void on_row_activated(PnChoices *self, GtkListBoxRow *row) {
  if (self->menu && pn_player_is_waiting(self->player))
    fire(self, pn_step_menu_get_step(self->menu, gtk_list_box_row_get_index(row)));
}

static void on_fire(PnChoices *self) {
  if (self->picked->len > 0)
    fire(self, get_picked(self));
}

static gboolean is_enabled(const PnChoices *self, guint32 transition) {
  g_autofree guint32 *enabled = g_new(guint32, self->plan->net->n_transitions);
  guint n =
      pn_simulator_list_enabled(pn_timeline_get_simulator(pn_player_get_timeline(self->player)), enabled);
  while (n > 0 && enabled[n - 1] != transition)
    n--;
  return n > 0 && !pn_player_is_over(self->player);
}

static void toggle(PnChoices *self, guint32 transition) {
  pn_player_set_playing(self->player, FALSE);
  pn_choices_update(self);
  guint at = 0;
  while (at < self->picked->len && g_array_index(self->picked, guint32, at) < transition)
    at++;
  if (at < self->picked->len && g_array_index(self->picked, guint32, at) == transition)
    g_array_remove_index(self->picked, at);
  else
    g_array_insert_val(self->picked, at, transition);
  show_picked(self);
}

void pn_choices_click(PnChoices *self, guint32 transition) {
  pn_player_finish_step(self->player);
  if (is_enabled(self, transition) && self->plan->net->timing == PN_TIMING_CONTINUOUS)
    pn_player_step(self->player, &(PnStep){&transition, 1});
  else if (is_enabled(self, transition))
    toggle(self, transition);
  g_signal_emit_by_name(self, "changed");
}

void pn_choices_decorate(PnChoices *self, PnDecoration *decoration) {
  PnStep step = get_picked(self);
  for (guint i = 0; i < step.n; i++)
    pn_decoration_set_light(decoration, self->plan->net->transitions[step.transitions[i]].id,
                            PN_LIGHT_CHOSEN);
}

static void pn_choices_dispose(GObject *object) {
  PnChoices *self = PN_CHOICES(object);
  pn_runner_clear(&self->runner);
  g_clear_pointer(&self->menu, pn_step_menu_free);
  g_clear_pointer(&self->marking, g_bytes_unref);
  g_clear_pointer(&self->picked, g_array_unref);
  G_OBJECT_CLASS(pn_choices_parent_class)->dispose(object);
}

static void pn_choices_class_init(PnChoicesClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = pn_choices_dispose;
  gtk_widget_class_set_template_from_resource(widget_class, PN_RESOURCE("ui/pn-choices.ui"));
  gtk_widget_class_bind_template_child(widget_class, PnChoices, heading);
  gtk_widget_class_bind_template_child(widget_class, PnChoices, remark);
  gtk_widget_class_bind_template_child(widget_class, PnChoices, list);
  gtk_widget_class_bind_template_child(widget_class, PnChoices, picked_box);
  gtk_widget_class_bind_template_child(widget_class, PnChoices, picked_label);
  gtk_widget_class_bind_template_child(widget_class, PnChoices, chance_label);
  gtk_widget_class_bind_template_child(widget_class, PnChoices, fire);
  gtk_widget_class_bind_template_callback(widget_class, on_row_activated);
  gtk_widget_class_bind_template_callback(widget_class, on_fire);
  g_signal_new("changed", PN_TYPE_CHOICES, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void pn_choices_init(PnChoices *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  self->runner = pn_runner_new(self);
  self->picked = g_array_new(FALSE, FALSE, sizeof(guint32));
}
