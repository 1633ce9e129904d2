#include "model/pn-element.h"

#include "expression/pn-label.h"

#include <glib/gi18n.h>
#include <string.h>

/* Texts are reference-counted, which makes a snapshot of a large net cheap. */
struct PnElement {
  PnKind kind;
  char *id, *source, *target;
  char *fields[PN_N_FIELDS];
  gboolean has_position, has_offset[PN_N_CAPTIONS];
  PnPoint position, offsets[PN_N_CAPTIONS];
  PnPoint *bends;
  guint n_bends;
  int rotation;
};

static const struct {
  const char *title, *fallback;
} field_info[PN_N_FIELDS] = {
    [PN_FIELD_NAME] = {N_("name"), NULL},         [PN_FIELD_LABEL] = {N_("label"), NULL},
    [PN_FIELD_TEXT] = {N_("text"), NULL},         [PN_FIELD_TOKENS] = {N_("tokens"), "0"},
    [PN_FIELD_CAPACITY] = {N_("capacity"), NULL}, [PN_FIELD_RATE] = {N_("rate"), "1"},
    [PN_FIELD_SERVERS] = {N_("servers"), "1"},    [PN_FIELD_PROBABILITY] = {N_("probability"), "1/2"},
    [PN_FIELD_WEIGHT] = {N_("weight"), "1"},      [PN_FIELD_PRIORITY] = {N_("priority"), "1"},
    [PN_FIELD_GUARD] = {N_("guard"), NULL},       [PN_FIELD_FLOW] = {N_("flow"), "1"},
    [PN_FIELD_VALUE] = {N_("value"), NULL},
};

gboolean pn_kind_is_place(PnKind kind) {
  return kind == PN_KIND_PLACE || kind == PN_KIND_FLUID_PLACE;
}

gboolean pn_kind_is_transition(PnKind kind) {
  return kind == PN_KIND_TIMED || kind == PN_KIND_IMMEDIATE;
}

gboolean pn_kind_is_node(PnKind kind) {
  return pn_kind_is_place(kind) || pn_kind_is_transition(kind);
}

gboolean pn_kind_is_arc(PnKind kind) {
  return kind == PN_KIND_ARC || kind == PN_KIND_INHIBITOR || kind == PN_KIND_FLUID_ARC;
}

const char *pn_kind_get_title(PnKind kind) {
  static const char *const titles[] = {
      [PN_KIND_PLACE] = N_("place"),
      [PN_KIND_FLUID_PLACE] = N_("fluid place"),
      [PN_KIND_TIMED] = N_("transition"),
      [PN_KIND_IMMEDIATE] = N_("immediate transition"),
      [PN_KIND_ARC] = N_("arc"),
      [PN_KIND_INHIBITOR] = N_("inhibitor arc"),
      [PN_KIND_FLUID_ARC] = N_("fluid arc"),
      [PN_KIND_NOTE] = N_("note"),
      [PN_KIND_PARAMETER] = N_("parameter"),
      [PN_KIND_MEASURE] = N_("measure"),
  };
  return _(titles[kind]);
}

gboolean pn_field_is_expression(PnField field) {
  return field >= PN_FIELD_TOKENS && field < PN_N_FIELDS;
}

const char *pn_field_get_default(PnField field) {
  return field_info[field].fallback;
}

const char *pn_field_get_title(PnField field) {
  return _(field_info[field].title);
}

static char *share_text(char *text) {
  return text != NULL ? g_ref_string_acquire(text) : NULL;
}

static void replace_text(char **slot, const char *text) {
  char *old = *slot;
  *slot = text != NULL && *text != '\0' ? g_ref_string_new(text) : NULL;
  if (old != NULL)
    g_ref_string_release(old);
}

PnElement *pn_element_new(PnKind kind, const char *id) {
  PnElement *element = g_new0(PnElement, 1);
  element->kind = kind;
  element->id = g_ref_string_new(id);
  return element;
}

PnElement *pn_element_copy(const PnElement *element, const char *id) {
  PnElement *copy = g_memdup2(element, sizeof *element);
  copy->id = id != NULL ? g_ref_string_new(id) : share_text(element->id);
  copy->source = share_text(element->source);
  copy->target = share_text(element->target);
  for (PnField field = 0; field < PN_N_FIELDS; field++)
    copy->fields[field] = share_text(element->fields[field]);
  copy->bends = g_memdup2(element->bends, element->n_bends * sizeof(PnPoint));
  return copy;
}

void pn_element_free(PnElement *element) {
  if (element == NULL)
    return;
  replace_text(&element->id, NULL);
  pn_element_set_ends(element, NULL, NULL);
  for (PnField field = 0; field < PN_N_FIELDS; field++)
    replace_text(&element->fields[field], NULL);
  g_free(element->bends);
  g_free(element);
}

static gboolean same_text(const char *a, const char *b) {
  return a == b || g_strcmp0(a, b) == 0;
}

static gboolean same_points(const PnPoint *a, const PnPoint *b, guint n) {
  for (guint i = 0; i < n; i++)
    if (a[i].x != b[i].x || a[i].y != b[i].y)
      return FALSE;
  return TRUE;
}

gboolean pn_element_means_same(const PnElement *a, const PnElement *b) {
  for (PnField field = 0; field < PN_N_FIELDS; field++)
    if (!same_text(a->fields[field], b->fields[field]))
      return FALSE;
  return a->kind == b->kind && same_text(a->id, b->id) && same_text(a->source, b->source) &&
         same_text(a->target, b->target);
}

gboolean pn_element_equal(const PnElement *a, const PnElement *b) {
  return pn_element_means_same(a, b) && a->has_position == b->has_position &&
         same_points(&a->position, &b->position, 1) &&
         memcmp(a->has_offset, b->has_offset, sizeof a->has_offset) == 0 &&
         same_points(a->offsets, b->offsets, PN_N_CAPTIONS) && a->n_bends == b->n_bends &&
         same_points(a->bends, b->bends, a->n_bends) && a->rotation == b->rotation;
}

const char *pn_element_get_id(const PnElement *element) {
  return element->id;
}

PnKind pn_element_get_kind(const PnElement *element) {
  return element->kind;
}

void pn_element_set_kind(PnElement *element, PnKind kind) {
  element->kind = kind;
}

const char *pn_element_get(const PnElement *element, PnField field) {
  return element->fields[field];
}

const char *pn_element_get_or_default(const PnElement *element, PnField field) {
  return element->fields[field] != NULL ? element->fields[field] : pn_field_get_default(field);
}

void pn_element_set(PnElement *element, PnField field, const char *text) {
  replace_text(&element->fields[field], text);
}

const char *pn_element_get_name(const PnElement *element) {
  return element->fields[PN_FIELD_NAME] != NULL ? element->fields[PN_FIELD_NAME] : element->id;
}

char *pn_element_dup_label(const PnElement *element, GError **error) {
  const char *label = element->fields[PN_FIELD_LABEL];
  return label != NULL ? pn_label_parse(label, error) : pn_label_from_name(pn_element_get_name(element));
}

const char *pn_element_get_source(const PnElement *element) {
  return element->source;
}

const char *pn_element_get_target(const PnElement *element) {
  return element->target;
}

void pn_element_set_ends(PnElement *element, const char *source, const char *target) {
  /* Reversing an arc passes its own ends. */
  char *old_source = share_text(element->source);
  replace_text(&element->source, source);
  replace_text(&element->target, target);
  replace_text(&old_source, NULL);
}

gboolean pn_element_has_position(const PnElement *element) {
  return element->has_position;
}

PnPoint pn_element_get_position(const PnElement *element) {
  return element->position;
}

void pn_element_set_position(PnElement *element, PnPoint position) {
  element->has_position = TRUE;
  element->position = position;
}

const PnPoint *pn_element_get_bends(const PnElement *element, guint *n_bends) {
  *n_bends = element->n_bends;
  return element->bends;
}

void pn_element_set_bends(PnElement *element, const PnPoint *bends, guint n_bends) {
  PnPoint *old = element->bends;
  element->bends = g_memdup2(bends, n_bends * sizeof *bends);
  element->n_bends = n_bends;
  g_free(old);
}

gboolean pn_element_get_offset(const PnElement *element, PnCaption caption, PnPoint *offset) {
  if (element->has_offset[caption] && offset != NULL)
    *offset = element->offsets[caption];
  return element->has_offset[caption];
}

void pn_element_set_offset(PnElement *element, PnCaption caption, const PnPoint *offset) {
  element->has_offset[caption] = offset != NULL;
  element->offsets[caption] = offset != NULL ? *offset : (PnPoint){0, 0};
}

int pn_element_get_rotation(const PnElement *element) {
  return element->rotation;
}

void pn_element_set_rotation(PnElement *element, int degrees) {
  element->rotation = (degrees % 360 + 360) % 360;
}
