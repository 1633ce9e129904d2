#include "app/views/pn-verdict-badge.h"

#include "app/widgets/pn-widgets.h"

struct _PnVerdictBadge {
  GtkBox parent_instance;
  GtkImage *sign;
  GtkLabel *word;
};

G_DEFINE_FINAL_TYPE(PnVerdictBadge, pn_verdict_badge, GTK_TYPE_BOX)

void pn_verdict_decorate(const PnVerdictKind *kind, GtkWidget *widget, GtkImage *sign) {
  static const struct {
    const char *css_class, *icon;
  } looks[] = {[PN_VERDICT_UNDECIDED] = {"undecided", "dialog-question-symbolic"},
               [PN_VERDICT_NO] = {"no", "window-close-symbolic"},
               [PN_VERDICT_YES] = {"yes", "object-select-symbolic"}};
  for (PnVerdictKind each = 0; each < G_N_ELEMENTS(looks); each++)
    pn_widget_set_class(widget, looks[each].css_class, kind && *kind == each);
  gtk_image_set_from_icon_name(sign, kind ? looks[*kind].icon : NULL);
}

void pn_verdict_badge_set(PnVerdictBadge *self, PnVerdictKind kind, const char *word) {
  gtk_label_set_text(self->word, word);
  pn_verdict_decorate(&kind, GTK_WIDGET(self), self->sign);
}

static void pn_verdict_badge_class_init(PnVerdictBadgeClass *class) {
}

static void pn_verdict_badge_init(PnVerdictBadge *self) {
  self->sign = g_object_new(GTK_TYPE_IMAGE, "pixel-size", 14, NULL);
  self->word = GTK_LABEL(gtk_label_new(NULL));
  g_object_set(self, "spacing", 3, "valign", GTK_ALIGN_CENTER, NULL);
  gtk_widget_add_css_class(GTK_WIDGET(self), "answer");
  gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->sign));
  gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->word));
}

PnVerdictBadge *pn_verdict_badge_new(void) {
  return g_object_new(PN_TYPE_VERDICT_BADGE, NULL);
}
