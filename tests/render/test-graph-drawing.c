#include "analysis/pn-views.h"
#include "render/graph/pn-graph-drawing.h"
#include "support/pn-test-pairs.h"

static PnGraphDrawing *draw(const char *net, const guint32 *class_of, const PnGraphDrawing *earlier,
                            GError **error) {
  g_autoptr(PnStudy) study = pn_test_study(net);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  PnSpace *space = pn_study_get_space(study, job, NULL);
  return pn_graph_drawing_new(&(PnGraphSource){space, pn_space_get_graph(space), class_of}, earlier, job,
                              error);
}

static void test_states(void) {
  g_autoptr(PnGraphDrawing) drawing = draw("place a tokens=1; timed t in=a out=b; timed s in=a out=a; "
                                           "immediate i in=b out=c*2; immediate j in=b out=a",
                                           (guint32[]){0, 1, 1}, NULL, NULL);
  g_assert_cmpuint(pn_graph_drawing_get_n_states(drawing), ==, 3);
  g_assert_cmpstr(pn_graph_drawing_describe(drawing, 0), ==, "s0 · K1\na");
  g_assert_cmpstr(pn_graph_drawing_describe(drawing, 1), ==, "s1 · K2\nb\nvanishing");
  g_assert_cmpstr(pn_graph_drawing_describe(drawing, 2), ==, "s2 · K2\n2 c\ndead");
  PnBox bounds = pn_graph_drawing_get_bounds(drawing);
  for (guint32 state = 0; state < 3; state++) {
    PnBox box = pn_graph_drawing_get_box(drawing, state);
    g_assert_cmpuint(pn_graph_drawing_pick(drawing, pn_box_centre(box)), ==, state);
    g_assert_true(pn_box_holds(bounds, (PnPoint){box.x0, box.y0}) &&
                  pn_box_holds(bounds, (PnPoint){box.x1, box.y1}));
    g_assert_false(pn_box_meets(box, pn_graph_drawing_get_box(drawing, (state + 1) % 3)));
  }
  g_assert_cmpuint(pn_graph_drawing_pick(drawing, (PnPoint){bounds.x0, bounds.y0}), ==, PN_NO_STATE);
  PnPicture picture = pn_graph_drawing_get_picture(drawing);
  g_autoptr(GBytes) svg = pn_picture_encode(&picture, PN_PICTURE_SVG, NULL);
  g_assert_nonnull(
      g_strstr_len(g_bytes_get_data(svg, NULL), (gssize)g_bytes_get_size(svg), "stroke-dasharray"));
}

static void test_stays_in_place(void) {
  g_autoptr(PnGraphDrawing) before =
      draw("place a tokens=2; timed t rate=1 in=a out=b; timed u in=b out=a", NULL, NULL, NULL);
  g_autoptr(PnGraphDrawing) after =
      draw("place a tokens=2; timed t rate=1.25 in=a out=b; timed u in=b out=a", NULL, before, NULL);
  g_assert_cmpfloat(pn_graph_drawing_get_box(after, 2).x0, ==, pn_graph_drawing_get_box(before, 2).x0);
  g_autoptr(PnGraphDrawing) longer =
      draw("place a tokens=3; timed t in=a out=b; timed u in=b out=a", NULL, before, NULL);
  g_assert_cmpuint(pn_graph_drawing_get_n_states(longer), ==, 4);
}

static PnBox get_label_box(const PnDrawnLink *link) {
  PnPoint size = pn_lettering_measure(PN_FACE_DETAIL, link->text);
  return pn_box_around(link->label, size.x / 2, size.y / 2);
}

static void test_labels_stand_apart(void) {
  g_autoptr(PnGraphDrawing) drawing =
      draw("place p tokens=1; timed a in=p out=q; timed b in=q out=p; timed c in=q out=p", NULL, NULL, NULL);
  guint n_links;
  const PnDrawnLink *links = pn_graph_drawing_get_links(drawing, &n_links);
  g_assert_cmpuint(n_links, ==, 2);
  for (guint i = 0; i < 2; i++) {
    const PnDrawnLink *link = &links[i], *other = &links[1 - i];
    g_assert_false(pn_polyline_meets_box(link->line, get_label_box(link)));
    g_assert_false(pn_polyline_meets_box(other->line, pn_box_grow(get_label_box(link), 5)));
    g_assert_false(pn_box_meets(get_label_box(link), get_label_box(other)));
  }
}

static void test_labels_do_not_run_together(void) {
  g_autoptr(PnStudy) study = pn_test_example("fork-join-discrete.pnml");
  g_autoptr(PnJob) job = pn_job_new(NULL);
  PnGraphSource source = {pn_study_get_space(study, job, NULL),
                          pn_study_get_view(study, PN_VIEW_VISIBLE, job, NULL)};
  g_autoptr(PnGraphDrawing) drawing = pn_graph_drawing_new(&source, NULL, job, NULL);
  guint n_links;
  const PnDrawnLink *links = pn_graph_drawing_get_links(drawing, &n_links);
  g_assert_cmpuint(n_links, ==, 7);
  for (guint i = 0; i < n_links; i++) {
    PnBox box = get_label_box(&links[i]);
    for (guint k = 0; k < i; k++)
      g_assert_false(pn_box_meets((PnBox){box.x0 - 8, box.y0, box.x1 + 8, box.y1}, get_label_box(&links[k])));
  }
}

static void test_too_large(void) {
  g_autoptr(GError) error = NULL;
  g_assert_null(draw("place a tokens=150; timed t in=a", NULL, NULL, &error));
  pn_assert_error(error, PN_ERROR_LIMIT, "150 states");
}

PN_TEST_CASES {
  g_test_add_func("/graph-drawing/states", test_states);
  g_test_add_func("/graph-drawing/stays-in-place", test_stays_in_place);
  g_test_add_func("/graph-drawing/labels-stand-apart", test_labels_stand_apart);
  g_test_add_func("/graph-drawing/labels-do-not-run-together", test_labels_do_not_run_together);
  g_test_add_func("/graph-drawing/too-large", test_too_large);
}
