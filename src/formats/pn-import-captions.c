/* A name stays on the side of its node where the other tool had it, and moves out as far as our larger
 * nodes and letters need. */
#include "formats/pn-import-private.h"

#include <glib/gi18n.h>
#include <math.h>

#define RADIUS (PN_PLACE_DIAMETER / 2)
#define MOST_CHARACTERS 28
#define GAP 6.0
/* Nearer than this to the centre, an offset points nowhere. */
#define LEAST_OFFSET 4.0
/* Some tools write offsets that would part a name from its node. */
#define MOST_DISTANCE (2 * PN_PLACE_DIAMETER)

double pn_import_guess_width(const char *text) {
  return (double)MIN(g_utf8_strlen(text, -1), MOST_CHARACTERS) * PN_IMPORT_CHARACTER_WIDTH;
}

void pn_import_drop_captions(PnImport *import) {
  pn_import_drop(import, _("the positions of some captions"));
}

void pn_import_place_name(PnImport *import, PnElement *node, PnPoint offset, PnAnchor anchor) {
  /* Our own offsets are elsewhere, so another tool has been at the file. */
  if (import->own) {
    pn_import_drop_captions(import);
    return;
  }
  double slide = anchor * pn_import_guess_width(pn_element_get_name(node)) / 2;
  pn_element_set_offset(node, PN_CAPTION_NAME,
                        &(PnPoint){offset.x * import->scale + slide, offset.y * import->scale});
}

void pn_import_release_name(PnImport *import, PnElement *node) {
  if (pn_element_get_offset(node, PN_CAPTION_NAME, NULL))
    pn_import_drop_captions(import);
  pn_element_set_offset(node, PN_CAPTION_NAME, NULL);
}

void pn_import_turn(PnElement *transition, double degrees) {
  pn_element_set_rotation(transition, (int)lround(degrees - 180 * floor(degrees / 180)) % 180);
}

static PnPoint measure_half_name(const PnElement *node) {
  return (PnPoint){pn_import_guess_width(pn_element_get_name(node)) / 2, PN_IMPORT_LINE_HEIGHT / 2};
}

/* How far the name's centre must be from the node's, along one axis or the other. */
static PnPoint measure_clearance(const PnElement *node) {
  const char *label = pn_element_get(node, PN_FIELD_LABEL);
  double along = label != NULL ? MAX(pn_import_guess_width(label) / 2 + GAP, RADIUS) : RADIUS;
  double angle = pn_element_get_rotation(node) * G_PI / 180, cosine = fabs(cos(angle)),
         sine = fabs(sin(angle));
  PnPoint name = measure_half_name(node);
  return (PnPoint){along * cosine + RADIUS * sine + GAP + name.x,
                   along * sine + RADIUS * cosine + GAP + name.y};
}

static void set_clear_of_node(PnElement *node, PnPoint offset) {
  PnPoint clear = measure_clearance(node);
  double factor = MAX(1 / MAX(fabs(offset.x) / clear.x, fabs(offset.y) / clear.y), 1);
  pn_element_set_offset(node, PN_CAPTION_NAME,
                        &(PnPoint){round(offset.x * factor), round(offset.y * factor)});
}

static void settle_name(PnImport *import, PnElement *node) {
  PnPoint clear = measure_clearance(node), offset;
  if (!pn_element_get_offset(node, PN_CAPTION_NAME, &offset))
    return;
  if (hypot(offset.x, offset.y) >= LEAST_OFFSET && fabs(offset.x) <= clear.x + MOST_DISTANCE &&
      fabs(offset.y) <= clear.y + MOST_DISTANCE)
    set_clear_of_node(node, offset);
  else
    pn_import_release_name(import, node);
}

/* Whether the line from the origin to `end` meets the box: no axis, nor the line's normal, parts them. */
static gboolean crosses(PnPoint end, PnPoint centre, PnPoint half) {
  return fabs(centre.x - end.x / 2) < half.x + fabs(end.x) / 2 &&
         fabs(centre.y - end.y / 2) < half.y + fabs(end.y) / 2 &&
         fabs(end.x * centre.y - end.y * centre.x) < half.x * fabs(end.y) + half.y * fabs(end.x);
}

/* Gives up the place of a name that the arc would strike through as it leaves the node. */
static void dodge_arc(PnImport *import, PnElement *node, PnPoint towards) {
  PnPoint centre = pn_element_get_position(node), offset;
  if (pn_element_get_offset(node, PN_CAPTION_NAME, &offset) &&
      crosses((PnPoint){towards.x - centre.x, towards.y - centre.y}, offset, measure_half_name(node)))
    pn_import_release_name(import, node);
}

static void dodge_at_both_ends(PnImport *import, const PnElement *arc) {
  PnElement *source = pn_net_lookup(import->net, pn_element_get_source(arc)),
            *target = pn_net_lookup(import->net, pn_element_get_target(arc));
  guint n_bends;
  const PnPoint *bends = pn_element_get_bends(arc, &n_bends);
  dodge_arc(import, source, n_bends > 0 ? bends[0] : pn_element_get_position(target));
  dodge_arc(import, target, n_bends > 0 ? bends[n_bends - 1] : pn_element_get_position(source));
}

/* Inside a turned box a name would read sideways, so it goes to where the other tool's bar ends. */
static void keep_name_upright(PnElement *element) {
  double angle = pn_element_get_rotation(element) * G_PI / 180;
  if (angle != 0 && !pn_element_get_offset(element, PN_CAPTION_NAME, NULL))
    set_clear_of_node(element, (PnPoint){sin(angle), -cos(angle)});
}

void pn_import_settle_names(PnImport *import) {
  const PnNet *net = import->net;
  for (guint i = 0; i < pn_net_get_size(net); i++)
    if (pn_kind_is_node(pn_element_get_kind(pn_net_get(net, i))))
      settle_name(import, pn_net_get(net, i));
  for (guint i = 0; i < pn_net_get_size(net); i++)
    if (pn_kind_is_arc(pn_element_get_kind(pn_net_get(net, i))))
      dodge_at_both_ends(import, pn_net_get(net, i));
  for (guint i = 0; i < pn_net_get_size(net); i++)
    keep_name_upright(pn_net_get(net, i));
}
