/* Fields, parameters, problems and the timing. */
#include "pn-ui.h"

static const char *get(const char *node, PnField field) {
  return pn_element_get(pn_ui_node(node), field);
}

static const char *get_parameter(const char *name) {
  const PnElement *parameter = pn_net_find(pn_document_get_net(pn_ui_document()), PN_KIND_PARAMETER, name);
  return parameter ? pn_element_get(parameter, PN_FIELD_VALUE) : NULL;
}

static void open_cycle(void) {
  pn_ui_open_net(
      pn_test_net("param k value=2; place p tokens=1; timed t in=p out=r rate=k*#p; timed u in=r out=p"));
}

static void test_fields(void) {
  open_cycle();
  pn_ui_click_node(pn_ui_canvas(), "p");
  pn_ui_fill("Name", "r");
  pn_ui_find("The name “r” is taken.");
  pn_ui_keys("Escape");
  g_assert_false(pn_document_can_undo(pn_ui_document()));
  pn_ui_fill("Name", "waiting room");
  g_assert_cmpstr(get("t", PN_FIELD_RATE), ==, "k*#\"waiting room\"");

  pn_ui_click_node(pn_ui_canvas(), "u");
  pn_ui_fill("Rate", "0,5");
  g_assert_cmpstr(get("u", PN_FIELD_RATE), ==, "0.5");
  pn_ui_fill("Rate", "2 * mu");
  pn_ui_find("1 problem");
  pn_ui_screenshot("undefined");
  pn_ui_click("Define");
  g_assert_cmpstr(get_parameter("mu"), ==, "1");
  pn_ui_wait_until(!pn_ui_peek(NULL, "1 problem"));

  /* What is typed goes to the element that it was typed for. */
  pn_ui_type("\tinf\t#r > 0");
  pn_ui_click_node(pn_ui_canvas(), "t");
  g_assert_cmpstr(get("u", PN_FIELD_SERVERS), ==, PN_INFINITE_SERVERS);
  g_assert_cmpstr(get("u", PN_FIELD_GUARD), ==, "#r > 0");
  g_assert_null(get("t", PN_FIELD_GUARD));
}

static void test_several(void) {
  open_cycle();
  pn_ui_keys("ctrl+a");
  pn_ui_find("Transition × 2");
  pn_ui_screenshot("several");
  /* The two have different rates, and go by different labels. */
  for (const char *const *field = (const char *[]){"Rate", "Label", NULL}; *field; field++) {
    GtkWidget *entry =
        pn_ui_find_in(gtk_widget_get_ancestor(pn_ui_find(*field), GTK_TYPE_LIST_BOX_ROW), "PnFieldEntry");
    g_assert_cmpstr(gtk_entry_get_placeholder_text(GTK_ENTRY(entry)), ==, "Mixed");
  }
  pn_ui_fill("Rate", "5");
  g_assert_cmpstr(get("t", PN_FIELD_RATE), ==, "5");
  g_assert_cmpstr(get("u", PN_FIELD_RATE), ==, "5");
  pn_ui_click("Immediate");
  g_assert_cmpuint(pn_ui_count(PN_KIND_IMMEDIATE), ==, 2);
  pn_ui_keys("ctrl+z ctrl+z");
  g_assert_false(pn_document_can_undo(pn_ui_document()));
}

static void test_closed_unchanged(void) {
  open_cycle();
  pn_ui_click_net(pn_element_get_position(pn_ui_node("t")), 1, 2);
  pn_ui_find("GtkPopover");
  pn_ui_type("t\t\t\t\n");
  pn_ui_wait_until(!pn_ui_peek(NULL, "GtkPopover"));
  g_assert_false(pn_document_can_undo(pn_ui_document()));
}

static void test_parameters(void) {
  open_cycle();
  GtkWidget *slider = pn_ui_find("PnParameterSlider");
  double width = gtk_widget_get_width(slider), middle = gtk_widget_get_height(slider) / 2.0;
  pn_ui_drag(slider, width * 0.4, middle, width * 0.8, middle);
  g_assert_cmpfloat_with_epsilon(g_ascii_strtod(get_parameter("k"), NULL), 4, 0.5);
  pn_ui_keys("ctrl+z");
  g_assert_cmpstr(get_parameter("k"), ==, "2");
  g_assert_false(pn_document_can_undo(pn_ui_document()));

  pn_ui_click("Add Parameter");
  pn_ui_type("half\tk / 2\n");
  g_assert_cmpstr(get_parameter("half"), ==, "k / 2");
  pn_ui_fill("Name", "speed");
  g_assert_cmpstr(get_parameter("half"), ==, "speed / 2");
  pn_ui_click("Add Measure");
  g_assert_cmpuint(pn_ui_count(PN_KIND_MEASURE), ==, 1);
  pn_ui_click("Delete");
  pn_ui_find("2 problems");
  pn_ui_screenshot("problems");
  pn_ui_click_widget(pn_ui_find_in(pn_ui_find("PnProblemList"), "Transition “t”, rate*"));
  g_assert_true(g_hash_table_contains(pn_canvas_get_selection(pn_ui_canvas()), "t"));
  pn_ui_type("3\n");
  g_assert_cmpstr(get("t", PN_FIELD_RATE), ==, "3");
}

static void test_problem_far_down(void) {
  g_autoptr(GString) description = g_string_new("place p");
  for (guint i = 0; i < 25; i++)
    g_string_append_printf(description, "; param k%u value=%s", i, i == 22 ? "nothing" : "1");
  pn_ui_open_net(pn_test_net(description->str));
  pn_ui_click_widget(pn_ui_find_in(pn_ui_find("PnProblemList"), "Parameter “k22”*"));
  pn_ui_type("3\n");
  g_assert_cmpstr(get_parameter("k22"), ==, "3");
}

static void test_timing(void) {
  pn_ui_open_example("documents.pnml");
  pn_ui_click("Continuous Time");
  pn_ui_click("Discrete Time");
  pn_ui_find("1 fluid place is removed, with its arcs.");
  pn_ui_screenshot("timing");
  pn_ui_click("Cancel");
  pn_ui_click("Continuous Time");
  g_assert_false(pn_document_can_undo(pn_ui_document()));
  pn_ui_click("Discrete Time");
  pn_ui_click("Change");
  g_assert_cmpuint(pn_ui_count(PN_KIND_FLUID_PLACE), ==, 0);
  g_assert_null(pn_ui_peek(NULL, "Fluid Place (F)"));
  pn_ui_click_node(pn_ui_canvas(), "t1");
  pn_ui_find_in(pn_ui_find("PnInspector"), "Probability");
  pn_ui_keys("ctrl+z");
  g_assert_cmpuint(pn_ui_count(PN_KIND_FLUID_ARC), ==, 3);
}

static guint32 count_markings(void) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  return pn_space_get_n_states(pn_study_get_space(pn_document_get_study(pn_ui_document()), job, NULL));
}

static void test_deleted_inhibitor(void) {
  pn_ui_open_net(pn_test_net("place p tokens=1; place stop tokens=1; timed t in=p out=r inhibit=stop"));
  g_assert_cmpuint(count_markings(), ==, 1);
  pn_canvas_select(pn_ui_canvas(), pn_element_get_id(pn_ui_arc("stop", "t")));
  pn_ui_keys("Delete");
  g_assert_cmpuint(count_markings(), ==, 2);
}

PN_TEST_CASES {
  pn_ui_init();
  pn_ui_add_test("/inspector/fields", test_fields);
  pn_ui_add_test("/inspector/several", test_several);
  pn_ui_add_test("/inspector/closed-unchanged", test_closed_unchanged);
  pn_ui_add_test("/inspector/parameters", test_parameters);
  pn_ui_add_test("/inspector/problem-far-down", test_problem_far_down);
  pn_ui_add_test("/inspector/timing", test_timing);
  pn_ui_add_test("/inspector/deleted-inhibitor", test_deleted_inhibitor);
}
