/* The geometry of nets' drawings, their layout and their export. */
#include "../support/pn-test.h"
#include "formats/pn-load.h"
#include "render/net/pn-captions.h"
#include "render/net/pn-net-export.h"
#include "render/net/pn-net-layout.h"
#include "render/net/pn-net-render.h"

#include <glib/gstdio.h>
#include <libxml/parser.h>

static const char *const awkward_net =
    "place p tokens=7; fluid q capacity=4; timed t in=p*2 out=p fill=q label='a|^b' rate='#p & <1>';"
    "immediate i in=r inhibit=p guard='#p > 1'; timed u in=p*#p,r out=r";

static PnNet *lay_out(PnNet *net) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_assert_true(pn_layout_complete(net, job, NULL));
  g_assert_false(pn_layout_is_needed(net));
  return net;
}

static GArray *list_boxes(const PnScene *scene, gboolean with_captions) {
  GArray *boxes = g_array_new(FALSE, FALSE, sizeof(PnBox));
  guint n_shapes = 0;
  const PnShape *shapes = pn_scene_get_shapes(scene, &n_shapes);
  for (const PnShape *shape = shapes; shape < shapes + n_shapes; shape++) {
    /* A circle leaves its box's corners free. */
    PnBox body = pn_box_grow(shape->body, pn_kind_is_place(shape->kind) ? -3 : 0);
    if (!shape->path)
      g_array_append_val(boxes, body);
    for (PnCaption which = 0; with_captions && which < PN_N_CAPTIONS; which++) {
      PnBox box = pn_box_grow(pn_shape_get_caption_box(shape, which), -0.5);
      if (shape->captions[which].text)
        g_array_append_val(boxes, box);
    }
  }
  return boxes;
}

static guint count_overlaps(const PnNet *net, gboolean with_captions) {
  g_autoptr(PnScene) scene = pn_scene_new(net);
  g_autoptr(GArray) boxes = list_boxes(scene, with_captions);
  guint count = 0;
  for (guint i = 0; i < boxes->len; i++)
    for (guint j = 0; j < i; j++)
      count += pn_box_meets(g_array_index(boxes, PnBox, i), g_array_index(boxes, PnBox, j));
  return count;
}

/* With a badge of the usual width on every node and pipe. */
static guint count_hidden_captions(const PnNet *net) {
  g_autoptr(PnScene) scene = pn_scene_new(net);
  guint n_shapes = 0, count = 0;
  const PnShape *shapes = pn_scene_get_shapes(scene, &n_shapes);
  for (const PnShape *shape = shapes; shape < shapes + n_shapes; shape++) {
    if (!pn_kind_is_node(shape->kind) && shape->kind != PN_KIND_FLUID_ARC)
      continue;
    PnBox badge = pn_shape_get_badge_box(shape, 44);
    g_assert_cmpfloat(MAX(shape->box.y0 - badge.y0, badge.y1 - shape->box.y1), <=, PN_SHAPE_MARGIN);
    for (const PnShape *other = shapes; other < shapes + n_shapes; other++)
      for (PnCaption which = 0; which < PN_N_CAPTIONS; which++)
        count += other->captions[which].text &&
                 pn_box_meets(badge, pn_box_grow(pn_shape_get_caption_box(other, which), -1));
  }
  return count;
}

static void test_examples(void) {
  g_autofree char *folder = pn_test_source_path("data/examples");
  g_autoptr(GDir) names = g_dir_open(folder, 0, NULL);
  guint n_nets = 0;
  for (const char *name; (name = g_dir_read_name(names));) {
    if (g_str_has_suffix(name, ".ini"))
      continue;
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_autoptr(PnJob) job = pn_job_new(NULL);
    g_autoptr(PnNet) net = lay_out(pn_load_path(path, NULL, job, NULL));
    g_test_message("%s", name);
    g_assert_cmpuint(count_overlaps(net, TRUE), ==, 0);
    g_assert_cmpuint(count_hidden_captions(net), ==, 0);
    n_nets++;
  }
  g_assert_cmpuint(n_nets, >, 10);
}

static void test_arcs(void) {
  g_autoptr(PnNet) net = pn_test_net("timed t in=p*2 out=p");
  pn_element_set_position(pn_net_lookup(net, "p"), (PnPoint){0, 0});
  pn_element_set_position(pn_net_lookup(net, "t"), (PnPoint){200, 0});
  g_autoptr(PnScene) scene = pn_scene_new(net);
  guint n_shapes = 0;
  const PnShape *arcs = pn_scene_get_shapes(scene, &n_shapes);
  g_assert_cmpfloat(arcs[0].centre.y * arcs[1].centre.y, <, -64);
  for (const PnShape *arc = arcs; arc < arcs + 2; arc++) {
    PnPoint tip = pn_polyline_at(arc->path, arc->path->len - 1);
    g_assert_true(pn_shape_holds(arc->target, tip, 1));
    g_assert_false(pn_shape_holds(arc->target, tip, 0));
    g_assert_true(pn_scene_hit(scene, arc->centre, 3).shape == arc);
  }
  g_assert_null(pn_scene_hit(scene, (PnPoint){100, 0}, 3).shape);
}

static void test_arc_forms(void) {
  g_autoptr(PnNet) net = lay_out(pn_test_net("timed t in=p*#p,r*2,s*#p out=r*2"));
  g_autoptr(PnScene) scene = pn_scene_new(net);
  guint n_shapes = 0;
  const PnShape *arcs = pn_scene_get_shapes(scene, &n_shapes);
  g_assert_cmpuint(n_shapes, ==, 3 + 4);
  g_assert_true(arcs[0].form == PN_FORM_RESET && arcs[1].form == PN_FORM_READ &&
                arcs[2].form == PN_FORM_ORDINARY);
  g_assert_null(arcs[0].captions[PN_CAPTION_DETAIL].text);
  g_assert_cmpstr(arcs[1].captions[PN_CAPTION_DETAIL].text, ==, "2");
  g_assert_cmpstr(arcs[2].captions[PN_CAPTION_DETAIL].text, ==, "#p");
  g_assert_true(pn_scene_lookup(scene, arcs[1].back) == &arcs[1]);
  pn_element_set_bends(pn_net_lookup(net, arcs[1].back), &(PnPoint){0, 0}, 1);
  g_autoptr(PnScene) apart = pn_scene_new(net);
  g_assert_cmpint(pn_scene_lookup(apart, arcs[1].id)->form, ==, PN_FORM_ORDINARY);
}

/* Both halves of a read arc share one line, which the output's tokens run backwards. */
static void test_tokens_return(void) {
  g_autoptr(PnNet) net = pn_test_net("timed t in=p out=p");
  pn_element_set_position(pn_net_lookup(net, "p"), (PnPoint){0, 20});
  pn_element_set_position(pn_net_lookup(net, "t"), (PnPoint){240, 20});
  g_autoptr(PnScene) scene = pn_scene_new(net);
  guint n_shapes = 0;
  g_autoptr(PnDecoration) decoration = pn_decoration_new();
  pn_decoration_set_travelling(decoration, pn_scene_get_shapes(scene, &n_shapes)->back, 0.25, 1);
  cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_A8, 240, 40);
  cairo_t *cr = cairo_create(surface);
  pn_net_render(cr, scene, &(PnNetLook){PN_NET_STYLE_LIGHT, (const PnDecoration *[]){decoration}, 1});
  cairo_surface_flush(surface);
  const guchar *above =
      cairo_image_surface_get_data(surface) + 16 * (gsize)cairo_image_surface_get_stride(surface);
  g_assert_true(above[170] == 255 && above[70] == 0);
  cairo_destroy(cr);
  cairo_surface_destroy(surface);
}

static PnNet *make_ring(guint length) {
  g_autoptr(GString) text = g_string_new("place p0 tokens=1; place alone");
  for (guint i = 0; i < length; i++)
    g_string_append_printf(text, "; timed t%u in=p%u out=p%u", i, i, (i + 1) % length);
  return pn_test_net(text->str);
}

/* One size for each of dot, sfdp and the layers. */
static void test_layout_sizes(void) {
  const guint lengths[] = {5, 170, 1600};
  for (guint i = 0; i < G_N_ELEMENTS(lengths); i++) {
    g_autoptr(PnNet) net = lay_out(make_ring(lengths[i]));
    g_assert_cmpuint(count_overlaps(net, FALSE), ==, 0);
  }
}

static PnPoint measure(const PnNet *net) {
  g_autoptr(PnScene) scene = pn_scene_new(net);
  PnBox bounds = pn_scene_get_bounds(scene);
  return (PnPoint){bounds.x1 - bounds.x0, bounds.y1 - bounds.y0};
}

/* In layers, the first would be a tall column and the second a long row. */
static void test_layout_is_compact(void) {
  g_autofree char *dot = g_find_program_in_path("dot");
  if (!dot) {
    g_test_skip("Graphviz is not installed");
    return;
  }
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint i = 0; i < 12; i++)
    g_string_append_printf(text, "place fork%u tokens=1; place idle%u tokens=1; ", i, i);
  for (guint i = 0; i < 12; i++)
    g_string_append_printf(
        text,
        "timed take%u in=idle%u,fork%u,fork%u out=eats%u; timed put%u in=eats%u out=idle%u,fork%u,fork%u; ",
        i, i, i, (i + 1) % 12, i, i, i, i, i, (i + 1) % 12);
  g_autoptr(PnNet) table = lay_out(pn_test_net(text->str)), ring = lay_out(make_ring(12));
  const PnNet *const nets[] = {table, ring};
  for (guint i = 0; i < G_N_ELEMENTS(nets); i++) {
    PnPoint size = measure(nets[i]);
    g_assert_cmpfloat(MAX(size.x / size.y, size.y / size.x), <, 1.5);
    g_assert_cmpuint(count_overlaps(nets[i], FALSE), ==, 0);
  }
}

/* They leave no gaps between the others, and may be all that there is. */
static void test_layout_loners(void) {
  const char *joined = "place p tokens=1; timed t in=p; place r tokens=1; timed u in=r;";
  g_autofree char *text = g_strconcat("place a tokens=1; timed b; place c; timed d;", joined, NULL);
  g_autoptr(PnNet) without = lay_out(pn_test_net(joined)), with = lay_out(pn_test_net(text));
  g_autoptr(PnNet) only =
      lay_out(pn_test_net("place a; timed a_transition; fluid q; place a_place_with_a_long_name; place b"));
  double distances[2];
  for (guint i = 0; i < 2; i++)
    distances[i] = pn_point_distance(pn_element_get_position(pn_net_lookup(i ? with : without, "p")),
                                     pn_element_get_position(pn_net_lookup(i ? with : without, "r")));
  g_assert_cmpfloat(distances[0], ==, distances[1]);
  g_assert_cmpuint(count_overlaps(with, TRUE) + count_overlaps(only, TRUE), ==, 0);
}

/* With `script` in place of dot, or with no Graphviz at all. */
static gboolean lay_out_with(const char *script, GCancellable *cancellable, GError **error) {
  g_autofree char *folder = g_dir_make_tmp("penstock-XXXXXX", NULL);
  g_autofree char *dot = g_build_filename(folder, "dot", NULL);
  g_autofree char *old_path = g_strdup(g_getenv("PATH"));
  if (script)
    g_file_set_contents_full(dot, script, -1, G_FILE_SET_CONTENTS_NONE, 0700, NULL);
  g_setenv("PATH", folder, TRUE);
  g_autoptr(PnNet) net = make_ring(6);
  g_autoptr(PnJob) job = pn_job_new(cancellable);
  gboolean done = pn_layout_net(net, job, error) && count_overlaps(net, FALSE) == 0;
  g_setenv("PATH", old_path, TRUE);
  g_unlink(dot);
  g_rmdir(folder);
  return done;
}

static void test_layout_fallback(void) {
  g_assert_true(lay_out_with(NULL, NULL, NULL));
  g_assert_true(
      lay_out_with("#!/bin/sh\necho 'node 99 nan'; echo 'edge 0 1 900 x y'; echo stop\n", NULL, NULL));
}

static gpointer cancel_soon(gpointer cancellable) {
  g_usleep(100 * G_TIME_SPAN_MILLISECOND);
  g_cancellable_cancel(cancellable);
  return NULL;
}

static void test_layout_cancelled(void) {
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  g_autoptr(GError) error = NULL;
  GThread *thread = g_thread_new("cancel", cancel_soon, cancellable);
  g_assert_false(lay_out_with("#!/bin/sh\nexec /bin/sleep 600\n", cancellable, &error));
  g_thread_join(thread);
  g_assert_error(error, PN_ERROR, PN_ERROR_CANCELLED);
}

static char *export(PnDrawingFormat format) {
  g_autoptr(PnNet) net = pn_test_net(awkward_net);
  pn_net_rename(net, pn_net_lookup(net, "r"), "50% \"a_b\" \\input{x}");
  pn_element_set(pn_net_add(net, PN_KIND_NOTE, NULL, NULL), PN_FIELD_TEXT, "one\n[two]");
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(GBytes) bytes = pn_net_export_drawing(net, format, job, NULL);
  return g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

static void test_pictures(void) {
  g_autofree char *svg = export(PN_DRAWING_SVG);
  g_autofree char *pdf = export(PN_DRAWING_PDF);
  g_autofree char *png = export(PN_DRAWING_PNG);
  xmlDoc *parsed = xmlReadMemory(svg, (int)strlen(svg), NULL, NULL, XML_PARSE_NONET);
  g_assert_cmpstr((const char *)xmlDocGetRootElement(parsed)->name, ==, "svg");
  xmlFreeDoc(parsed);
  g_assert_true(g_str_has_prefix(pdf, "%PDF-1.5"));
  g_assert_true(g_str_has_prefix(png, "\x89PNG"));
}

/* Runs the shell command in a folder where `text` is the file "net". */
static void assert_read_by(const char *program, const char *command, const char *text) {
  g_autofree char *found = g_find_program_in_path(program);
  if (!found) {
    g_test_skip_printf("%s is not installed", program);
    return;
  }
  g_autofree char *script = g_strdup_printf(
      "d=$(mktemp -d) && cd $d && printf %%s \"$1\" >net && %s >log; s=$?; rm -r $d; exit $s", command);
  const char *arguments[] = {"sh", "-c", script, "sh", text, NULL};
  int status = 0;
  g_assert_true(g_spawn_sync(NULL, (char **)arguments, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, NULL, NULL,
                             &status, NULL));
  g_assert_cmpint(status, ==, 0);
}

static void test_tikz(void) {
  g_autofree char *tikz = export(PN_DRAWING_TIKZ);
  g_assert_nonnull(strstr(tikz, "50\\%"));
  g_assert_null(strstr(tikz, "\\input"));
  g_assert_nonnull(strstr(tikz, "\\^{b}"));
  g_assert_true(strstr(tikz, "\\draw[reset arc]") && strstr(tikz, "\\draw[read arc]"));
  g_autofree char *paper = g_strconcat("\\documentclass{article}\\usepackage{tikz}\\begin{document}\n", tikz,
                                       "\\end{document}\n", NULL);
  assert_read_by("pdflatex", "mv net net.tex && pdflatex -halt-on-error net.tex", paper);
}

static void test_dot(void) {
  g_autofree char *dot = export(PN_DRAWING_DOT);
  g_assert_nonnull(strstr(dot, "arrowhead=odot"));
  g_assert_true(strstr(dot, "arrowhead=normalnormal]") && strstr(dot, "dir=both]"));
  assert_read_by("neato", "neato -n -Tsvg net", dot);
}

PN_TEST_CASES {
  g_test_add_func("/nets/examples", test_examples);
  g_test_add_func("/nets/arcs", test_arcs);
  g_test_add_func("/nets/arc-forms", test_arc_forms);
  g_test_add_func("/nets/tokens-return", test_tokens_return);
  g_test_add_func("/nets/layout/sizes", test_layout_sizes);
  g_test_add_func("/nets/layout/compact", test_layout_is_compact);
  g_test_add_func("/nets/layout/loners", test_layout_loners);
  g_test_add_func("/nets/layout/fallback", test_layout_fallback);
  g_test_add_func("/nets/layout/cancelled", test_layout_cancelled);
  g_test_add_func("/nets/export/pictures", test_pictures);
  g_test_add_func("/nets/export/tikz", test_tikz);
  g_test_add_func("/nets/export/dot", test_dot);
}
