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

void pn_accessible_elements_describe(const PnAccessibleElements *self, const char *id) {
  GtkWidget *proxy = g_hash_table_lookup(self->widgets, id);
  const PnNet *net = self->net;
  const PnElement *element = proxy ? pn_net_lookup(net, id) : NULL;
  if (!element)
    return;
  g_autofree char *name = pn_describe_element(net, element);
  g_autoptr(GString) text = g_string_new(name);
  for (PnField field = PN_FIELD_NAME + 1; field < PN_N_FIELDS; field++)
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

void pn_accessible_elements_update(const PnAccessibleElements *self, const PnScene *scene,
                                   const char *current) {
  GHashTableIter iter;
  gpointer id, proxy;
  for (g_hash_table_iter_init(&iter, self->widgets); g_hash_table_iter_next(&iter, &id, &proxy);) {
    if (pn_net_lookup(self->net, id) &&
        (g_hash_table_size(self->widgets) <= 2 * MAX_PROXIES || g_strcmp0(id, current) == 0))
      continue;
    if (gtk_widget_is_focus(proxy))
      gtk_widget_grab_focus(self->parent);
    g_hash_table_iter_remove(&iter);
  }
  for (guint i = 0; i < MIN(pn_net_get_size(self->net), MAX_PROXIES); i++)
    if (pn_scene_lookup(scene, pn_element_get_id(pn_net_get(self->net, i))))
      pn_accessible_elements_add(self, pn_element_get_id(pn_net_get(self->net, i)));
  if (current)
    pn_accessible_elements_add(self, current);
  gtk_widget_queue_allocate(self->parent);
}

void pn_accessible_elements_allocate(const PnAccessibleElements *self, const PnScene *scene,
                                     const PnViewport *view) {
  GHashTableIter iter;
  gpointer id, proxy;
  for (g_hash_table_iter_init(&iter, self->widgets); g_hash_table_iter_next(&iter, &id, &proxy);) {
    const PnShape *shape = pn_scene_lookup(scene, id);
    PnBox body = shape ? shape->body : (PnBox){0, 0, 0, 0};
    double zoom = view->zoom;
    PnPoint corner = {body.x0 * zoom - view->origin.x, body.y0 * zoom - view->origin.y};
    GtkAllocation place = {(int)corner.x, (int)corner.y, (int)((body.x1 - body.x0) * zoom),
                           (int)((body.y1 - body.y0) * zoom)};
    gtk_widget_measure(proxy, GTK_ORIENTATION_HORIZONTAL, -1, NULL, NULL, NULL, NULL);
    gtk_widget_size_allocate(proxy, &place, -1);
  }
}
