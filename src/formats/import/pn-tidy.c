/* Other tools draw smaller nodes, and transitions as thin bars. Their drawing keeps its shape, and is
 * enlarged until our boxes and captions have room. A name stays on the side of its node where the other tool
 * had it, and moves out as far as our larger nodes and letters need. */
#include "formats/import/pn-tidy.h"

#include <math.h>

#define RADIUS (PN_PLACE_DIAMETER / 2)
#define MOST_INNER_CHARACTERS 12
#define NOTE_COLUMNS 38
#define PADDING 7.0
#define REACH (1.3 * RADIUS)
#define CLEARLY_SHORTER 0.8
#define GAP 22.0
#define MARGIN 60.0
#define MOST_GROWTH 4.0
#define NEIGHBOURS 16
#define ROOMY_SHARE 0.85 /* of the nodes; the rest may stay crowded */
#define MOST_NUDGES 12
/* About; fonts are the renderer's business. */
#define CHARACTER_WIDTH 7.5
#define LINE_HEIGHT 20.0
#define MOST_CHARACTERS 28
#define NAME_GAP 6.0
/* Nearer than this to the centre, an offset points nowhere. */
#define LEAST_OFFSET 4.0
/* Some tools write offsets that would part a name from its node. */
#define MOST_DISTANCE (2 * PN_PLACE_DIAMETER)

typedef struct {
  PnNet *net;
  gboolean lost_names; /* the place of some name was given up */
} Drawing;

typedef struct {
  PnPoint at;
  PnPoint half; /* of the room it wants */
  double need;  /* the growth that frees it of its neighbours */
} Node;

double pn_tidy_guess_width(const char *text) {
  return (double)MIN(g_utf8_strlen(text, -1), MOST_CHARACTERS) * CHARACTER_WIDTH;
}

/* Leaves it to the renderer where the name goes. */
static void release_name(Drawing *drawing, PnElement *node) {
  drawing->lost_names |= pn_element_get_offset(node, PN_CAPTION_NAME, NULL);
  pn_element_set_offset(node, PN_CAPTION_NAME, NULL);
}

static gboolean is_placed_node(const PnElement *element) {
  return pn_kind_is_node(pn_element_get_kind(element)) && pn_element_has_position(element);
}

static PnPoint map(PnPoint point, double factor, PnPoint shift) {
  return (PnPoint){point.x * factor + shift.x, point.y * factor + shift.y};
}

static PnPoint round_point(PnPoint point) {
  return (PnPoint){round(point.x), round(point.y)};
}

static void move(PnElement *element, double factor, PnPoint shift) {
  if (pn_element_has_position(element))
    pn_element_set_position(element, round_point(map(pn_element_get_position(element), factor, shift)));
  guint n_bends;
  const PnPoint *old = pn_element_get_bends(element, &n_bends);
  g_autofree PnPoint *bends = g_new(PnPoint, n_bends);
  for (guint i = 0; i < n_bends; i++)
    bends[i] = round_point(map(old[i], factor, shift));
  pn_element_set_bends(element, bends, n_bends);
}

/* Each page has coordinates of its own, so the pages go one below the other. */
static void stack_pages(PnNet *net, double scale, const GArray *pages) {
  double floor = -INFINITY;
  for (guint page = 0; page <= pages->len; page++) {
    guint first = page > 0 ? g_array_index(pages, guint, page - 1) : 0;
    guint end = page < pages->len ? g_array_index(pages, guint, page) : pn_net_get_size(net);
    double top = INFINITY, bottom = -INFINITY;
    for (guint i = first; i < end; i++)
      if (is_placed_node(pn_net_get(net, i))) {
        top = MIN(top, pn_element_get_position(pn_net_get(net, i)).y * scale);
        bottom = MAX(bottom, pn_element_get_position(pn_net_get(net, i)).y * scale);
      }
    PnPoint shift = {0, MAX(floor - top, 0)};
    for (guint i = first; i < end; i++)
      move(pn_net_get(net, i), scale, shift);
    floor = MAX(floor, bottom + shift.y + 2 * MARGIN);
  }
}

void pn_tidy_reverse_bends(PnElement *arc) {
  guint n_bends;
  const PnPoint *old = pn_element_get_bends(arc, &n_bends);
  g_autofree PnPoint *bends = g_new(PnPoint, n_bends);
  for (guint i = 0; i < n_bends; i++)
    bends[i] = old[n_bends - 1 - i];
  pn_element_set_bends(arc, bends, n_bends);
}

static double distance(PnPoint a, PnPoint b) {
  return hypot(a.x - b.x, a.y - b.y);
}

/* Some tools list an arc's bends backwards, and some add the points where it meets its nodes. */
static void mend_bends(const PnNet *net, PnElement *arc) {
  const PnElement *source = pn_net_lookup(net, pn_element_get_source(arc));
  const PnElement *target = pn_net_lookup(net, pn_element_get_target(arc));
  PnPoint from = pn_element_get_position(source), to = pn_element_get_position(target);
  guint n_bends;
  const PnPoint *bends = pn_element_get_bends(arc, &n_bends);
  if (n_bends > 1 && distance(from, bends[n_bends - 1]) + distance(bends[0], to) <
                         CLEARLY_SHORTER * (distance(from, bends[0]) + distance(bends[n_bends - 1], to))) {
    pn_tidy_reverse_bends(arc);
    bends = pn_element_get_bends(arc, &n_bends);
  }
  for (; n_bends > 0 && distance(bends[0], from) < REACH; bends++)
    n_bends--;
  while (n_bends > 0 && distance(bends[n_bends - 1], to) < REACH)
    n_bends--;
  pn_element_set_bends(arc, bends, is_placed_node(source) && is_placed_node(target) ? n_bends : 0);
}

static Node measure_node(const PnElement *element) {
  const char *label = pn_element_get(element, PN_FIELD_LABEL);
  const char *text = label != NULL ? label : pn_element_get_name(element);
  gboolean inside = pn_kind_is_transition(pn_element_get_kind(element)) &&
                    (label != NULL || g_utf8_strlen(text, -1) <= MOST_INNER_CHARACTERS);
  double width = pn_tidy_guess_width(text);
  /* A caption can dodge to another side. */
  return (Node){
      pn_element_get_position(element),
      {MAX(inside ? width / 2 + PADDING : width / 3, RADIUS) + GAP / 2, RADIUS + LINE_HEIGHT / 2 + GAP / 4}};
}

static Node measure_note(const PnElement *note) {
  guint n_lines = 1, column = 0, widest = 0;
  for (const char *at = pn_element_get(note, PN_FIELD_TEXT); *at != '\0'; at = g_utf8_next_char(at)) {
    column = *at == '\n' || column == NOTE_COLUMNS ? 0 : column + 1;
    n_lines += column == 0;
    widest = MAX(widest, column);
  }
  return (Node){pn_element_get_position(note),
                {widest * CHARACTER_WIDTH / 2 + PADDING, n_lines * LINE_HEIGHT / 2 + PADDING}};
}

static int compare(double a, double b) {
  return (a > b) - (a < b);
}

static int by_x(gconstpointer a, gconstpointer b) {
  const Node *left = a, *right = b;
  return left->at.x != right->at.x ? compare(left->at.x, right->at.x) : compare(left->at.y, right->at.y);
}

static int by_y(gconstpointer a, gconstpointer b) {
  const Node *left = a, *right = b;
  return left->at.y != right->at.y ? compare(left->at.y, right->at.y) : compare(left->at.x, right->at.x);
}

static int by_need(gconstpointer a, gconstpointer b) {
  return compare(((const Node *)a)->need, ((const Node *)b)->need);
}

/* Pairs that no fair growth would part are left to separate_nodes(). */
static void meet_neighbours(GArray *nodes, GCompareFunc order) {
  g_array_sort(nodes, order);
  for (guint i = 0; i < nodes->len; i++)
    for (guint j = i + 1; j < nodes->len && j <= i + NEIGHBOURS; j++) {
      Node *a = &g_array_index(nodes, Node, i), *b = &g_array_index(nodes, Node, j);
      double need = MIN((a->half.x + b->half.x) / MAX(fabs(a->at.x - b->at.x), 1),
                        (a->half.y + b->half.y) / MAX(fabs(a->at.y - b->at.y), 1));
      if (need <= MOST_GROWTH) {
        a->need = MAX(a->need, need);
        b->need = MAX(b->need, need);
      }
    }
}

static void enlarge(PnNet *net, GArray *nodes) {
  meet_neighbours(nodes, by_x);
  double left = g_array_index(nodes, Node, 0).at.x;
  meet_neighbours(nodes, by_y);
  double top = g_array_index(nodes, Node, 0).at.y;
  g_array_sort(nodes, by_need);
  /* In quarters, so that what lay on a grid still does. */
  double growth = MAX(ceil(4 * g_array_index(nodes, Node, (guint)(ROOMY_SHARE * nodes->len)).need) / 4, 1);
  PnPoint shift = {MAX(MARGIN - left * growth, 0), MAX(MARGIN - top * growth, 0)};
  for (guint i = 0; i < pn_net_get_size(net); i++)
    move(pn_net_get(net, i), growth, shift);
}

static gpointer find_cell(PnPoint point, int dx, int dy) {
  guint column = (guint)(gint64)floor(point.x / PN_PLACE_DIAMETER) + dx;
  guint row = (guint)(gint64)floor(point.y / PN_PLACE_DIAMETER) + dy;
  return GUINT_TO_POINTER(column * 65599U + row);
}

/* A node that one at this point would overlap, or NULL. */
static PnElement *find_in_the_way(GHashTable *cells, PnPoint point) {
  for (int i = 0; i < 9; i++) {
    PnElement *other = g_hash_table_lookup(cells, find_cell(point, i % 3 - 1, i / 3 - 1));
    if (other != NULL && fabs(pn_element_get_position(other).x - point.x) < PN_PLACE_DIAMETER &&
        fabs(pn_element_get_position(other).y - point.y) < PN_PLACE_DIAMETER)
      return other;
  }
  return NULL;
}

/* Moves a node off another: WoPeD, for one, piles up the transitions of a choice. */
static void separate_nodes(Drawing *drawing, guint n_nodes) {
  PnNet *net = drawing->net;
  g_autoptr(GHashTable) cells = g_hash_table_new(NULL, NULL);
  guint n_moved = 0;
  for (guint i = 0; i < pn_net_get_size(net); i++) {
    PnElement *node = pn_net_get(net, i);
    if (!is_placed_node(node))
      continue;
    PnPoint home = pn_element_get_position(node), at = home;
    PnElement *other = find_in_the_way(cells, at);
    if (other != NULL) {
      n_moved++;
      /* The one that moves may land on its name. */
      release_name(drawing, other);
    }
    for (int n = 2; n < MOST_NUDGES && find_in_the_way(cells, at) != NULL; n++) {
      int steps = n % 2 == 0 ? n / 2 : -(n / 2);
      at.y = home.y + steps * (PN_PLACE_DIAMETER + LINE_HEIGHT);
    }
    pn_element_set_position(node, at);
    g_hash_table_insert(cells, find_cell(at, 0, 0), node);
  }
  /* Such positions are no drawing. A net that lies on one spot is laid out afresh. */
  for (guint i = 0; 2 * n_moved >= n_nodes && i < pn_net_get_size(net); i++)
    move(pn_net_get(net, i), 0, (PnPoint){0, 0});
}

/* Our notes wrap sooner than others' do, and so grow into one another. */
static void separate_notes(PnNet *net) {
  g_autoptr(GArray) notes = g_array_new(FALSE, FALSE, sizeof(Node));
  for (guint i = 0; i < pn_net_get_size(net); i++) {
    PnElement *element = pn_net_get(net, i);
    if (pn_element_get_kind(element) != PN_KIND_NOTE || !pn_element_has_position(element))
      continue;
    Node note = measure_note(element);
    for (guint j = MAX(notes->len, NEIGHBOURS) - NEIGHBOURS; j < notes->len; j++) {
      const Node *other = &g_array_index(notes, Node, j);
      double room = note.half.y + other->half.y;
      if (fabs(note.at.x - other->at.x) < note.half.x + other->half.x && fabs(note.at.y - other->at.y) < room)
        note.at.y = other->at.y + copysign(room, note.at.y - other->at.y);
    }
    pn_element_set_position(element, note.at);
    g_array_append_val(notes, note);
  }
}

static void make_room(Drawing *drawing) {
  g_autoptr(GArray) nodes = g_array_new(FALSE, FALSE, sizeof(Node));
  guint n_nodes = 0;
  for (guint i = 0; i < pn_net_get_size(drawing->net); i++) {
    PnElement *element = pn_net_get(drawing->net, i);
    if (pn_kind_is_arc(pn_element_get_kind(element)))
      mend_bends(drawing->net, element);
    n_nodes += is_placed_node(element);
    if (pn_element_has_position(element))
      g_array_append_vals(nodes, (Node[]){(is_placed_node(element) ? measure_node : measure_note)(element)},
                          1);
  }
  if (n_nodes == 0)
    return;
  enlarge(drawing->net, nodes);
  separate_nodes(drawing, n_nodes);
  separate_notes(drawing->net);
}

static PnPoint measure_half_name(const PnElement *node) {
  return (PnPoint){pn_tidy_guess_width(pn_element_get_name(node)) / 2, LINE_HEIGHT / 2};
}

/* How far the name's centre must be from the node's, along one axis or the other. */
static PnPoint measure_clearance(const PnElement *node) {
  const char *label = pn_element_get(node, PN_FIELD_LABEL);
  double along = label != NULL ? MAX(pn_tidy_guess_width(label) / 2 + NAME_GAP, RADIUS) : RADIUS;
  double angle = pn_element_get_rotation(node) * G_PI / 180, cosine = fabs(cos(angle)),
         sine = fabs(sin(angle));
  PnPoint name = measure_half_name(node);
  return (PnPoint){along * cosine + RADIUS * sine + NAME_GAP + name.x,
                   along * sine + RADIUS * cosine + NAME_GAP + name.y};
}

static void set_clear_of_node(PnElement *node, PnPoint offset) {
  PnPoint clear = measure_clearance(node);
  double factor = MAX(1 / MAX(fabs(offset.x) / clear.x, fabs(offset.y) / clear.y), 1);
  pn_element_set_offset(node, PN_CAPTION_NAME,
                        &(PnPoint){round(offset.x * factor), round(offset.y * factor)});
}

static void settle_name(Drawing *drawing, PnElement *node) {
  PnPoint clear = measure_clearance(node), offset;
  if (!pn_element_get_offset(node, PN_CAPTION_NAME, &offset))
    return;
  if (hypot(offset.x, offset.y) >= LEAST_OFFSET && fabs(offset.x) <= clear.x + MOST_DISTANCE &&
      fabs(offset.y) <= clear.y + MOST_DISTANCE)
    set_clear_of_node(node, offset);
  else
    release_name(drawing, node);
}

/* Whether the line from the origin to `end` meets the box: no axis, nor the line's normal, parts them. */
static gboolean crosses(PnPoint end, PnPoint centre, PnPoint half) {
  return fabs(centre.x - end.x / 2) < half.x + fabs(end.x) / 2 &&
         fabs(centre.y - end.y / 2) < half.y + fabs(end.y) / 2 &&
         fabs(end.x * centre.y - end.y * centre.x) < half.x * fabs(end.y) + half.y * fabs(end.x);
}

/* Gives up the place of a name that the arc would strike through as it leaves the node. */
static void dodge_arc(Drawing *drawing, PnElement *node, PnPoint towards) {
  PnPoint centre = pn_element_get_position(node), offset;
  if (pn_element_get_offset(node, PN_CAPTION_NAME, &offset) &&
      crosses((PnPoint){towards.x - centre.x, towards.y - centre.y}, offset, measure_half_name(node)))
    release_name(drawing, node);
}

static void dodge_at_both_ends(Drawing *drawing, const PnElement *arc) {
  PnElement *source = pn_net_lookup(drawing->net, pn_element_get_source(arc)),
            *target = pn_net_lookup(drawing->net, pn_element_get_target(arc));
  guint n_bends;
  const PnPoint *bends = pn_element_get_bends(arc, &n_bends);
  dodge_arc(drawing, source, n_bends > 0 ? bends[0] : pn_element_get_position(target));
  dodge_arc(drawing, target, n_bends > 0 ? bends[n_bends - 1] : pn_element_get_position(source));
}

/* Inside a turned box a name would read sideways, so it goes to where the other tool's bar ends. */
static void keep_name_upright(PnElement *element) {
  double angle = pn_element_get_rotation(element) * G_PI / 180;
  if (angle != 0 && !pn_element_get_offset(element, PN_CAPTION_NAME, NULL))
    set_clear_of_node(element, (PnPoint){sin(angle), -cos(angle)});
}

static void settle_names(Drawing *drawing) {
  const PnNet *net = drawing->net;
  for (guint i = 0; i < pn_net_get_size(net); i++)
    if (pn_kind_is_node(pn_element_get_kind(pn_net_get(net, i))))
      settle_name(drawing, pn_net_get(net, i));
  for (guint i = 0; i < pn_net_get_size(net); i++)
    if (pn_kind_is_arc(pn_element_get_kind(pn_net_get(net, i))))
      dodge_at_both_ends(drawing, pn_net_get(net, i));
  for (guint i = 0; i < pn_net_get_size(net); i++)
    keep_name_upright(pn_net_get(net, i));
}

gboolean pn_tidy_drawing(PnNet *net, double scale, const GArray *pages) {
  Drawing drawing = {net};
  stack_pages(net, scale, pages);
  make_room(&drawing);
  settle_names(&drawing);
  return !drawing.lost_names;
}
