#include "app/canvas/pn-accessible-elements.h"

#include "model/pn-check.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#define MAX_PROXIES 100

static void append_ornament(GString *text, const PnOrnament *ornament) {
  if (ornament->has_tokens) {
    g_string_append(text, ", ");
    g_string_append_printf(text, ngettext("%ld token now", "%ld tokens now", ornament->tokens),
                           (long)ornament->tokens);
  }
  if (ornament->light == PN_LIGHT_ENABLED || ornament->light == PN_LIGHT_PROBLEM)
    g_string_append_printf(text, ", %s",
                           ornament->light == PN_LIGHT_ENABLED ? _("enabled") : _("has a problem"));
  if (ornament->badge)
    g_string_append_printf(text, ", %s", ornament->badge);
}

static char *name_element(const PnNet *net, const PnElement *element, PnArcForm form) {
  const PnElement *place = pn_net_lookup(net, pn_element_get_source(element)),
                  *transition = pn_net_lookup(net, pn_element_get_target(element));
  if (!place || !transition || (form != PN_FORM_RESET && form != PN_FORM_READ))
    return pn_describe_element(net, element);
  return g_strdup_printf(form == PN_FORM_RESET ? _("reset arc from “%s” to “%s”")
                                               : _("read arc between “%s” and “%s”"),
                         pn_element_get_name(place), pn_element_get_name(transition));
}

/* The output half of a read arc has none of its own. */
static gboolean has_shape(const PnAccessibleElements *self, const char *id) {
  const PnShape *shape = pn_scene_lookup(self->scene, id);
  return shape && g_str_equal(shape->id, id);
}

void pn_accessible_elements_describe(const PnAccessibleElements *self, const char *id) {
  GtkWidget *proxy = g_hash_table_lookup(self->widgets, id);
  const PnNet *net = self->net;
  const PnElement *element = proxy ? pn_net_lookup(net, id) : NULL;
  if (!element)
    return;
  const PnShape *shape = pn_scene_lookup(self->scene, id);
  PnArcForm form = shape ? shape->form : PN_FORM_ORDINARY;
  g_autofree char *name = name_element(net, element, form);
  g_autoptr(GString) text = g_string_new(name);
  for (PnField field = PN_FIELD_NAME + 1; field < PN_N_FIELDS && form != PN_FORM_RESET; field++)
    if (pn_element_get(element, field) &&
        pn_field_applies(field, pn_element_get_kind(element), pn_net_get_timing(net)))
      g_string_append_printf(text, ", %s %s", pn_field_get_title(field), pn_element_get(element, field));
  PnOrnament ornament = {0};
  for (guint i = 0; i < self->decorations->len; i++)
    pn_decoration_apply(self->decorations->pdata[i], id, &ornament);
  append_ornament(text, &ornament);
  gtk_accessible_update_property(GTK_ACCESSIBLE(proxy), GTK_ACCESSIBLE_PROPERTY_LABEL, text->str, -1);
}

void pn_accessible_elements_add(const PnAccessibleElements *self, const char *id) {
  GtkWidget *proxy = g_hash_table_lookup(self->widgets, id);
  if (!proxy) {
    proxy = g_object_new(ADW_TYPE_BIN, "accessible-role", GTK_ACCESSIBLE_ROLE_LIST_ITEM, "focusable", TRUE,
                         "can-target", FALSE, NULL);
    gtk_widget_set_parent(proxy, self->parent);
    g_hash_table_insert(self->widgets, g_strdup(id), proxy);
  }
  pn_accessible_elements_describe(self, id);
}

void pn_accessible_elements_update(const PnAccessibleElements *self, const char *current) {
  GHashTableIter iter;
  gpointer id, proxy;
  for (g_hash_table_iter_init(&iter, self->widgets); g_hash_table_iter_next(&iter, &id, &proxy);) {
    if (g_strcmp0(id, current) == 0 ||
        (has_shape(self, id) && g_hash_table_size(self->widgets) <= 2 * MAX_PROXIES))
      continue;
    if (gtk_widget_is_focus(proxy))
      gtk_widget_grab_focus(self->parent);
    g_hash_table_iter_remove(&iter);
  }
  for (guint i = 0; i < MIN(pn_net_get_size(self->net), MAX_PROXIES); i++)
    if (has_shape(self, pn_element_get_id(pn_net_get(self->net, i))))
      pn_accessible_elements_add(self, pn_element_get_id(pn_net_get(self->net, i)));
  if (current)
    pn_accessible_elements_add(self, current);
  gtk_widget_queue_allocate(self->parent);
}

void pn_accessible_elements_allocate(const PnAccessibleElements *self, const PnViewport *view) {
  GHashTableIter iter;
  gpointer id, proxy;
  for (g_hash_table_iter_init(&iter, self->widgets); g_hash_table_iter_next(&iter, &id, &proxy);) {
    const PnShape *shape = pn_scene_lookup(self->scene, id);
    PnBox body = shape ? shape->body : (PnBox){0, 0, 0, 0};
    double zoom = view->zoom;
    PnPoint corner = {body.x0 * zoom - view->origin.x, body.y0 * zoom - view->origin.y};
    GtkAllocation place = {(int)corner.x, (int)corner.y, (int)((body.x1 - body.x0) * zoom),
                           (int)((body.y1 - body.y0) * zoom)};
    gtk_widget_measure(proxy, GTK_ORIENTATION_HORIZONTAL, -1, NULL, NULL, NULL, NULL);
    gtk_widget_size_allocate(proxy, &place, -1);
  }
}
