#include "app/compare/pn-lattice.h"

#include "app/views/pn-verdict-badge.h"
#include "app/widgets/pn-widgets.h"

#include <glib/gi18n.h>
#include <math.h>

#define COLUMN_GAP 6
#define LEAST_ROW_GAP 14
#define MOST_ROW_GAP 44
#define ARROW_HEAD 6.0

struct _PnLattice {
  GtkWidget parent_instance;
  GtkWidget *nodes[PN_N_RELATIONS];
  GtkImage *signs[PN_N_RELATIONS];
  gboolean continuous;
};

G_DEFINE_FINAL_TYPE(PnLattice, pn_lattice, GTK_TYPE_WIDGET)

/* The discrete relations stand in three columns, and the continuous ones in one. */
static const struct {
  int row;
  double column;
} places[PN_N_RELATIONS] = {
    [PN_RELATION_NET_ISOMORPHISM] = {0, 1},
    [PN_RELATION_GRAPH_ISOMORPHISM] = {1, 1},
    [PN_RELATION_STOCHASTIC_BISIMULATION] = {2, 0},
    [PN_RELATION_STEP_BACK_FORTH] = {2, 1},
    [PN_RELATION_STEP_BISIMULATION] = {3, 0},
    [PN_RELATION_STEP_BACKWARD] = {3, 1},
    [PN_RELATION_INTERLEAVING_BACK_FORTH] = {3, 2},
    [PN_RELATION_STEP_TRACE] = {4, 0},
    [PN_RELATION_INTERLEAVING_BISIMULATION] = {4, 1},
    [PN_RELATION_INTERLEAVING_BACKWARD] = {4, 2},
    [PN_RELATION_INTERLEAVING_TRACE] = {5, 1},
    [PN_RELATION_FLUID_BISIMULATION] = {2, 1},
    [PN_RELATION_FLUID_TRACE] = {3, 1},
};

static int count_rows(const PnLattice *self) {
  return self->continuous ? 4 : 6;
}

static int measure_nodes(const PnLattice *self, GtkOrientation orientation) {
  int largest = 0;
  for (PnRelation r = 0; r < PN_N_RELATIONS; r++) {
    int natural = 0;
    gtk_widget_measure(self->nodes[r], orientation, -1, NULL, &natural, NULL, NULL);
    largest = MAX(largest, natural);
  }
  return largest;
}

static void pn_lattice_measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                               int *natural, int *minimum_baseline, int *natural_baseline) {
  const PnLattice *self = PN_LATTICE(widget);
  gboolean across = orientation == GTK_ORIENTATION_HORIZONTAL;
  int n = across ? (self->continuous ? 1 : 3) : count_rows(self);
  *minimum = *natural =
      n * measure_nodes(self, orientation) + (n - 1) * (across ? COLUMN_GAP : LEAST_ROW_GAP);
}

static void pn_lattice_size_allocate(GtkWidget *widget, int width, int height, int baseline) {
  const PnLattice *self = PN_LATTICE(widget);
  GtkAllocation box = {0, 0, measure_nodes(self, GTK_ORIENTATION_HORIZONTAL),
                       measure_nodes(self, GTK_ORIENTATION_VERTICAL)};
  int n_rows = count_rows(self), pitch = MIN((height - box.height) / (n_rows - 1), box.height + MOST_ROW_GAP);
  for (PnRelation r = 0; r < PN_N_RELATIONS; r++) {
    box.x = (width - box.width) / 2 + (int)((places[r].column - 1) * (box.width + COLUMN_GAP));
    box.y = (height - box.height - pitch * (n_rows - 1)) / 2 + places[r].row * pitch;
    if (gtk_widget_get_visible(self->nodes[r]))
      gtk_widget_size_allocate(self->nodes[r], &box, -1);
  }
}

/* Slanting arrows leave and arrive off centre, so that their heads stay apart. */
static void draw_arrow(cairo_t *cr, const GtkAllocation *from, const GtkAllocation *to) {
  double shift = ((to->x > from->x) - (to->x < from->x)) * from->width * 0.3;
  double x0 = from->x + from->width / 2.0 + shift, y0 = from->y + from->height + 1;
  double x1 = to->x + to->width / 2.0 - shift, y1 = to->y - 1;
  cairo_save(cr);
  cairo_translate(cr, x1, y1);
  cairo_rotate(cr, atan2(y1 - y0, x1 - x0));
  cairo_move_to(cr, -hypot(x1 - x0, y1 - y0), 0);
  cairo_line_to(cr, -ARROW_HEAD, 0);
  cairo_stroke(cr);
  cairo_move_to(cr, 0, 0);
  cairo_line_to(cr, -ARROW_HEAD, ARROW_HEAD / 2);
  cairo_line_to(cr, -ARROW_HEAD, -ARROW_HEAD / 2);
  cairo_fill(cr);
  cairo_restore(cr);
}

static void pn_lattice_snapshot(GtkWidget *widget, GtkSnapshot *snapshot) {
  const PnLattice *self = PN_LATTICE(widget);
  GdkRGBA ink;
  gtk_style_context_get_color(gtk_widget_get_style_context(widget), &ink);
  cairo_t *cr =
      gtk_snapshot_append_cairo(snapshot, &GRAPHENE_RECT_INIT(0, 0, (float)gtk_widget_get_width(widget),
                                                              (float)gtk_widget_get_height(widget)));
  cairo_set_source_rgba(cr, ink.red, ink.green, ink.blue, 0.5 * ink.alpha);
  cairo_set_line_width(cr, 1.3);
  for (PnRelation finer = 0; finer < PN_N_RELATIONS; finer++) {
    for (PnRelation coarser = 0; coarser < finer; coarser++) {
      if (!pn_relation_implies(finer, coarser) || !gtk_widget_get_visible(self->nodes[finer]) ||
          !gtk_widget_get_visible(self->nodes[coarser]))
        continue;
      GtkAllocation from, to;
      gtk_widget_get_allocation(self->nodes[finer], &from);
      gtk_widget_get_allocation(self->nodes[coarser], &to);
      draw_arrow(cr, &from, &to);
    }
  }
  cairo_destroy(cr);
  GTK_WIDGET_CLASS(pn_lattice_parent_class)->snapshot(widget, snapshot);
}

void pn_lattice_show(PnLattice *self, PnTiming timing, const PnResult *comparison) {
  self->continuous = timing == PN_TIMING_CONTINUOUS;
  for (PnRelation r = 0; r < PN_N_RELATIONS; r++) {
    const PnVerdict *verdict = comparison ? pn_compare_get_verdict(comparison, r) : NULL;
    g_autofree char *name = g_strjoin(": ", pn_relation_get_title(r),
                                      verdict ? pn_verdict_kind_get_title(verdict->kind) : NULL, NULL);
    gtk_widget_set_visible(self->nodes[r], pn_relation_applies(r, timing));
    gtk_widget_set_sensitive(self->nodes[r], verdict != NULL);
    gtk_widget_set_tooltip_text(self->nodes[r], name);
    pn_widget_set_label(self->nodes[r], name);
    pn_verdict_decorate(verdict ? &verdict->kind : NULL, self->nodes[r], self->signs[r]);
    if (!verdict)
      gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(self->nodes[r]), FALSE);
  }
}

void pn_lattice_select(PnLattice *self, PnRelation relation) {
  gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(self->nodes[relation]), TRUE);
}

static void on_clicked(PnLattice *self, GtkWidget *node) {
  for (PnRelation r = 0; r < PN_N_RELATIONS; r++)
    if (self->nodes[r] == node)
      g_signal_emit_by_name(self, "chosen", r);
}

static void add_node(PnLattice *self, PnRelation relation) {
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 3);
  self->signs[relation] = g_object_new(GTK_TYPE_IMAGE, "pixel-size", 14, NULL);
  gtk_box_append(GTK_BOX(box), GTK_WIDGET(self->signs[relation]));
  gtk_box_append(GTK_BOX(box), g_object_new(GTK_TYPE_LABEL, "label", pn_relation_get_caption(relation),
                                            "justify", GTK_JUSTIFY_CENTER, "hexpand", TRUE, NULL));
  GtkWidget *node = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "child", box, "name", pn_relation_get_name(relation),
                                 "group", self->nodes[PN_RELATION_NET_ISOMORPHISM], NULL);
  gtk_widget_set_parent(node, GTK_WIDGET(self));
  g_signal_connect_swapped(node, "clicked", G_CALLBACK(on_clicked), self);
  self->nodes[relation] = node;
}

static void pn_lattice_dispose(GObject *object) {
  for (PnRelation r = 0; r < PN_N_RELATIONS; r++)
    g_clear_pointer(&PN_LATTICE(object)->nodes[r], gtk_widget_unparent);
  G_OBJECT_CLASS(pn_lattice_parent_class)->dispose(object);
}

static void pn_lattice_class_init(PnLatticeClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = pn_lattice_dispose;
  widget_class->measure = pn_lattice_measure;
  widget_class->size_allocate = pn_lattice_size_allocate;
  widget_class->snapshot = pn_lattice_snapshot;
  gtk_widget_class_set_css_name(widget_class, "lattice");
  gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  g_signal_new("chosen", PN_TYPE_LATTICE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
               G_TYPE_UINT);
}

static void pn_lattice_init(PnLattice *self) {
  for (PnRelation r = PN_N_RELATIONS; r-- > 0;)
    add_node(self, r);
  gtk_widget_set_hexpand(GTK_WIDGET(self), FALSE);
  pn_widget_set_label(GTK_WIDGET(self), _("Relations"));
}
