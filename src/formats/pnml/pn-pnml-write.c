/* Each element of the net takes one line, in the net's order. */
#include "base/pn-error.h"
#include "formats/pn-writers.h"
#include "formats/pnml/pn-extension.h"
#include "formats/text/pn-xml-write.h"
#include "model/pn-check.h"

#include <glib/gi18n.h>
#include <string.h>

#define GRAMMAR "http://www.pnml.org/version-2009/grammar/"
#define OPEN_TOOL(version) "<toolspecific tool=\"" PN_TOOL_NAME "\" version=\"" #version "\">"
#define CLOSE_TOOL "</toolspecific>"

typedef struct {
  GString *out;
  const PnNet *net;
  const PnScope *scope;
  gboolean plain;
  const char *open_tool;
} Writer;

static gboolean is_definition(PnKind kind) {
  return kind == PN_KIND_PARAMETER || kind == PN_KIND_MEASURE;
}

/* The standard has no arcs of weight 0, and would give 1 to an arc without an inscription. */
static gboolean is_idle_arc(const Writer *writer, const PnElement *element) {
  const char *text = pn_element_get(element, PN_FIELD_WEIGHT);
  gint32 weight;
  return pn_element_get_kind(element) == PN_KIND_ARC && text != NULL &&
         pn_scope_evaluate_whole(writer->scope, text, 0, &weight, NULL) && weight == 0;
}

static gboolean has_node(const PnExpr *expr, PnExprKind kind, const char *name) {
  if (pn_expr_get_kind(expr) == kind && (name == NULL || g_str_equal(pn_expr_get_name(expr), name)))
    return TRUE;
  for (guint i = 0; i < pn_expr_get_n_children(expr); i++)
    if (has_node(pn_expr_get_child(expr, i), kind, name))
      return TRUE;
  return FALSE;
}

/* Whether the field reads tokens, or else calls the function. Most texts need no parsing to tell. */
static gboolean field_reads(const PnElement *element, PnField field, const char *function) {
  const char *text = pn_element_get(element, field);
  g_autoptr(PnExpr) expr = text != NULL && strstr(text, function != NULL ? function : "#") != NULL
                               ? pn_expr_parse(text, NULL)
                               : NULL;
  return expr != NULL && has_node(expr, function != NULL ? PN_EXPR_CALL : PN_EXPR_TOKENS, function);
}

static gboolean has_varying_weight(const PnElement *element) {
  PnKind kind = pn_element_get_kind(element);
  return (kind == PN_KIND_ARC || kind == PN_KIND_INHIBITOR) && field_reads(element, PN_FIELD_WEIGHT, NULL);
}

static gboolean needs_version_2(const Writer *writer, const PnElement *element) {
  static const PnField steering[] = {PN_FIELD_GUARD, PN_FIELD_RATE, PN_FIELD_WEIGHT, PN_FIELD_FLOW};
  for (guint i = 0; i < G_N_ELEMENTS(steering); i++)
    if (field_reads(element, steering[i], "level"))
      return TRUE;
  return has_varying_weight(element) || is_idle_arc(writer, element);
}

/* NULL for what the standard has. */
static const char *name_extension(const Writer *writer, const PnElement *element) {
  PnKind kind = pn_element_get_kind(element);
  return kind == PN_KIND_FLUID_PLACE    ? "fluidPlace"
         : kind == PN_KIND_FLUID_ARC    ? "fluidArc"
         : kind == PN_KIND_NOTE         ? "note"
         : is_idle_arc(writer, element) ? "idleArc"
                                        : NULL;
}

static void append_label(GString *out, const char *name, const char *text) {
  g_string_append_printf(out, "<%s><text>", name);
  pn_xml_append_text(out, text);
  g_string_append_printf(out, "</text></%s>", name);
}

static void append_identity(GString *out, const PnElement *element) {
  pn_extension_append_text(out, "id", pn_element_get_id(element), TRUE);
  pn_extension_append_text(out, "source", pn_element_get_source(element), TRUE);
  pn_extension_append_text(out, "target", pn_element_get_target(element), TRUE);
}

static void append_graphics(GString *out, const PnElement *element) {
  PnPoint position = pn_element_get_position(element);
  guint n_points = pn_element_has_position(element);
  const PnPoint *points = &position;
  if (pn_kind_is_arc(pn_element_get_kind(element)))
    points = pn_element_get_bends(element, &n_points);
  for (guint i = 0; i < n_points; i++) {
    g_string_append(out, i == 0 ? "<graphics><position" : "<position");
    pn_xml_append_number(out, "x", points[i].x);
    pn_xml_append_number(out, "y", points[i].y);
    g_string_append(out, i + 1 == n_points ? "/></graphics>" : "/>");
  }
}

/* Writes a field's value as a standard label, and returns the field's bit if that says it all. */
static guint append_count(const Writer *writer, const PnElement *element, PnField field, const char *label) {
  const char *text = pn_element_get(element, field);
  gint32 value;
  if (text == NULL || !pn_scope_evaluate_whole(writer->scope, text, 0, &value, NULL))
    return 0;
  g_autofree char *digits = g_strdup_printf("%d", value);
  append_label(writer->out, label, digits);
  return strcmp(digits, text) == 0 ? PN_FIELD_BIT(field) : 0;
}

static void append_extension(const Writer *writer, const PnElement *element, guint written) {
  GString *out = writer->out;
  PnKind kind = pn_element_get_kind(element);
  g_autoptr(GString) fields = g_string_new(NULL), geometry = g_string_new(NULL);
  pn_extension_append_fields(fields, element, written);
  pn_extension_append_geometry(geometry, element, TRUE);
  gboolean has_fields = fields->len > 0 || pn_kind_is_transition(kind);
  if (!has_fields && geometry->len == 0)
    return;
  g_string_append(out, writer->open_tool);
  if (has_fields) {
    const char *tag = kind == PN_KIND_TIMED       ? "timed"
                      : kind == PN_KIND_IMMEDIATE ? "immediate"
                      : kind == PN_KIND_PLACE     ? "marking"
                                                  : "weight";
    g_string_append_printf(out, "<%s%s/>", tag, fields->str);
  }
  if (geometry->len > 0)
    g_string_append_printf(out, "<layout%s/>", geometry->str);
  g_string_append(out, CLOSE_TOOL);
}

static void append_standard(const Writer *writer, const PnElement *element) {
  GString *out = writer->out;
  PnKind kind = pn_element_get_kind(element);
  const char *tag = pn_kind_is_arc(kind) ? "arc" : kind == PN_KIND_PLACE ? "place" : "transition";
  g_string_append_printf(out, "      <%s", tag);
  append_identity(out, element);
  gsize empty = g_string_append_c(out, '>')->len;

  guint written = 0;
  const char *name = pn_element_get(element, PN_FIELD_NAME);
  if (name != NULL && pn_kind_is_node(kind)) {
    append_label(out, "name", name);
    written |= pn_extension_fits_label(name) ? PN_FIELD_BIT(PN_FIELD_NAME) : 0;
  }
  if (kind == PN_KIND_PLACE)
    written |= append_count(writer, element, PN_FIELD_TOKENS, "initialMarking");
  if (pn_kind_is_arc(kind))
    written |= append_count(writer, element, PN_FIELD_WEIGHT, "inscription");
  if (kind == PN_KIND_INHIBITOR)
    g_string_append(out, "<type value=\"inhibitor\"/>");
  append_graphics(out, element);
  if (!writer->plain)
    append_extension(writer, element, written);

  if (out->len == empty)
    g_string_append(g_string_truncate(out, empty - 1), "/>\n");
  else
    g_string_append_printf(out, "</%s>\n", tag);
}

static void append_own(GString *out, const PnElement *element, const char *tag) {
  g_string_append_printf(out, "        <%s", tag);
  append_identity(out, element);
  pn_extension_append_fields(out, element, 0);
  pn_extension_append_geometry(out, element, FALSE);
  g_string_append(out, "/>\n");
}

static void append_net_extension(const Writer *writer) {
  GString *out = writer->out;
  g_string_append_printf(out, "    %s\n      <timing>%s</timing>\n", writer->open_tool,
                         pn_timing_to_string(pn_net_get_timing(writer->net)));
  if (!pn_extension_fits_label(pn_net_get_name(writer->net))) {
    g_string_append(out, "      <exact");
    pn_extension_append_text(out, "name", pn_net_get_name(writer->net), TRUE);
    g_string_append(out, "/>\n");
  }
  const char *latest_drawn = NULL;
  for (guint i = 0; i < pn_net_get_size(writer->net); i++) {
    const PnElement *element = pn_net_get(writer->net, i);
    if (!is_definition(pn_element_get_kind(element))) {
      latest_drawn = pn_element_get_id(element);
      continue;
    }
    g_string_append(out, pn_element_get_kind(element) == PN_KIND_PARAMETER ? "      <parameter"
                                                                           : "      <measure");
    pn_extension_append_fields(out, element, 0);
    pn_extension_append_geometry(out, element, FALSE);
    pn_extension_append_text(out, "after", latest_drawn, TRUE);
    g_string_append(out, "/>\n");
  }
  g_string_append(out, "    " CLOSE_TOOL "\n");
}

static void append_page(const Writer *writer) {
  gboolean in_tool = FALSE;
  for (guint i = 0; i < pn_net_get_size(writer->net); i++) {
    const PnElement *element = pn_net_get(writer->net, i);
    const char *own = name_extension(writer, element);
    if (is_definition(pn_element_get_kind(element)) || (writer->plain && own != NULL))
      continue;
    if (in_tool != (own != NULL))
      g_string_append_printf(writer->out, "      %s\n", in_tool ? CLOSE_TOOL : writer->open_tool);
    in_tool = own != NULL;
    if (in_tool)
      append_own(writer->out, element, own);
    else
      append_standard(writer, element);
  }
  if (in_tool)
    g_string_append(writer->out, "      " CLOSE_TOOL "\n");
}

/* The net and the page need ids that no element has. */
static char *choose_id(const PnNet *net, const char *wish) {
  GString *id = g_string_new(wish);
  while (pn_net_lookup(net, id->str) != NULL)
    g_string_append_c(id, '_');
  return g_string_free(id, FALSE);
}

static void append_document(GString *out, const PnNet *net, gboolean plain) {
  g_autoptr(PnScope) scope = pn_scope_new(net);
  Writer writer = {out, net, scope, plain, OPEN_TOOL(1)};
  for (guint i = 0; i < pn_net_get_size(net); i++)
    if (needs_version_2(&writer, pn_net_get(net, i)))
      writer.open_tool = OPEN_TOOL(2);
  g_autofree char *net_id = choose_id(net, "net"), *page_id = choose_id(net, "page");
  g_string_append_printf(out,
                         "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                         "<pnml xmlns=\"" GRAMMAR "pnml\">\n"
                         "  <net id=\"%s\" type=\"" GRAMMAR "ptnet\">\n",
                         net_id);
  if (*pn_net_get_name(net) != '\0') {
    append_label(g_string_append(out, "    "), "name", pn_net_get_name(net));
    g_string_append_c(out, '\n');
  }
  if (!plain)
    append_net_extension(&writer);
  g_string_append_printf(out, "    <page id=\"%s\">\n", page_id);
  append_page(&writer);
  g_string_append(out, "    </page>\n  </net>\n</pnml>\n");
}

void pn_pnml_write(GString *out, const PnNet *net, PnJob *job) {
  for (guint i = 0; job != NULL && i < pn_net_get_size(net); i++)
    if (has_varying_weight(pn_net_get(net, i)))
      pn_job_note(job, _("PNML has no weights that read the marking, so other tools will take those for 1."));
  append_document(out, net, FALSE);
}

static void note_losses(const PnElement *element, PnJob *job) {
  static const char *const kinds[] = {
      [PN_KIND_FLUID_PLACE] = N_("fluid places and their arcs"),
      [PN_KIND_TIMED] = N_("rates and probabilities"),
      [PN_KIND_IMMEDIATE] = N_("the weights and priorities of immediate transitions"),
      [PN_KIND_NOTE] = N_("notes"),
      [PN_KIND_PARAMETER] = N_("parameters, whose values are filled in"),
      [PN_KIND_MEASURE] = N_("measures"),
  };
  static const char *const fields[PN_N_FIELDS] = {[PN_FIELD_LABEL] = N_("labels"),
                                                  [PN_FIELD_CAPACITY] = N_("capacities"),
                                                  [PN_FIELD_GUARD] = N_("guards")};
  PnKind kind = pn_element_get_kind(element);
  if (kinds[kind] != NULL)
    pn_note_loss(job, _(kinds[kind]));
  for (PnField field = 0; field < PN_N_FIELDS; field++)
    if (fields[field] != NULL && pn_element_get(element, field) != NULL)
      pn_note_loss(job, _(fields[field]));
  if (kind == PN_KIND_INHIBITOR)
    pn_job_note(job,
                _("Inhibitor arcs are not part of the standard. Some tools will take them for plain arcs."));
}

gboolean pn_pnml_write_plain(GString *out, const PnNet *net, PnJob *job, GError **error) {
  if (!pn_require_sound_net(net, error))
    return FALSE;
  for (guint i = 0; i < pn_net_get_size(net); i++) {
    const PnElement *element = pn_net_get(net, i);
    if (has_varying_weight(element)) {
      g_autofree char *where = pn_describe_element(net, element);
      return pn_fail(error, PN_ERROR_INPUT,
                     _("Plain PNML has no weights that read the marking, such as “%s” on the %s."),
                     pn_element_get(element, PN_FIELD_WEIGHT), where);
    }
    note_losses(element, job);
  }
  append_document(out, net, TRUE);
  return TRUE;
}
