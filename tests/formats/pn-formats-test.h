/* What the tests of the formats share. */
#pragma once

#include "formats/pn-load.h"
#include "formats/pn-save.h"
#include "support/pn-test.h"

#include <string.h>

static inline char *fixture_path(const char *name) {
  g_autofree char *relative = g_build_filename("tests", "formats", "files", name, NULL);
  return pn_test_source_path(relative);
}

static inline char *read_fixture(const char *name) {
  g_autofree char *path = fixture_path(name);
  return pn_test_read(path);
}

/* The fixture with its first `old` replaced. */
static inline char *vary_fixture(const char *name, const char *old, const char *replacement) {
  g_autofree char *text = read_fixture(name);
  GString *varied = g_string_new(text);
  g_assert_cmpuint(g_string_replace(varied, old, replacement, 1), ==, 1);
  return g_string_free(varied, FALSE);
}

static inline PnNet *try_text(const char *text, const char *net_name, PnJob *job, GError **error) {
  g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
  g_autoptr(PnLoaded) loaded = pn_load_bytes(bytes, "sample", net_name, job, error);
  if (loaded != NULL && loaded->fault != NULL)
    g_propagate_error(error, g_steal_pointer(&loaded->fault));
  return loaded != NULL ? g_steal_pointer(&loaded->net) : NULL;
}

static inline PnNet *load_text(const char *text, PnJob *job) {
  g_autoptr(GError) error = NULL;
  PnNet *net = try_text(text, NULL, job, &error);
  g_assert_no_error(error);
  return net;
}

static inline void assert_refused(const char *text, const char *net_name, const char *words) {
  g_autoptr(GError) error = NULL;
  g_assert_null(try_text(text, net_name, NULL, &error));
  pn_assert_error(error, PN_ERROR_INPUT, words);
}

static inline char *save_text(const PnNet *net, PnNetFormat format, PnJob *job) {
  g_autoptr(GError) error = NULL;
  g_autoptr(GBytes) bytes = pn_save_bytes(net, format, job, &error);
  g_assert_no_error(error);
  return g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

static inline void assert_same_net(const PnNet *got, const PnNet *wanted) {
  g_assert_cmpstr(pn_net_get_name(got), ==, pn_net_get_name(wanted));
  g_assert_cmpint(pn_net_get_timing(got), ==, pn_net_get_timing(wanted));
  g_assert_cmpuint(pn_net_get_size(got), ==, pn_net_get_size(wanted));
  for (guint i = 0; i < pn_net_get_size(got); i++) {
    const PnElement *element = pn_net_get(wanted, i);
    /* Parameters and measures get their ids on loading. */
    gboolean is_definition = pn_element_get_kind(element) >= PN_KIND_PARAMETER;
    g_autoptr(PnElement) copy =
        pn_element_copy(pn_net_get(got, i), is_definition ? pn_element_get_id(element) : NULL);
    for (PnField field = 0; field < PN_N_FIELDS; field++)
      g_assert_cmpstr(pn_element_get(copy, field), ==, pn_element_get(element, field));
    g_assert_true(pn_element_equal(copy, element));
  }
}

static inline void assert_contains(const char *text, const char *words) {
  if (strstr(text, words) == NULL)
    g_error("“%s” is not in “%s”", words, text);
}

/* All notes, a line each. */
static inline char *take_notes(PnJob *job) {
  g_auto(GStrv) notes = pn_job_take_notes(job);
  return g_strjoinv("\n", notes);
}

static inline void assert_field(const PnNet *net, PnKind kind, const char *name, PnField field,
                                const char *text) {
  const PnElement *element = pn_net_find(net, kind, name);
  g_assert_nonnull(element);
  g_assert_cmpint(pn_element_get_kind(element), ==, kind);
  g_assert_cmpstr(pn_element_get(element, field), ==, text);
}

/* A path in a folder that goes with the test. */
static inline char *scratch_path(const char *name) {
  return g_build_filename(pn_test_scratch_folder(), name, NULL);
}
