#include "markov/pn-accuracy.h"

#include "base/pn-number.h"

#include <glib/gi18n.h>

/* By bit of PnMethod. */
static const char *const titles[] = {
    N_("elimination in exact fractions"),
    N_("GTH elimination"),
    N_("accelerated Gauss-Seidel"),
    N_("multilevel aggregation"),
    N_("uniformisation"),
    N_("stepping"),
    N_("matrix squaring"),
    N_("implicit integration"),
    N_("steady-state detection"),
    N_("fluid analysis for the levels"),
};

void pn_accuracy_merge(PnAccuracy *accuracy, const PnAccuracy *part) {
  accuracy->methods |= part->methods;
  accuracy->iterations += part->iterations;
  accuracy->residual = MAX(accuracy->residual, part->residual);
  accuracy->error = MAX(accuracy->error, part->error);
  accuracy->unseen = MAX(accuracy->unseen, part->unseen);
}

static void append_figure(GString *text, char *figure) {
  g_string_append_printf(text, "; %s", figure);
  g_free(figure);
}

char *pn_accuracy_describe(const PnAccuracy *accuracy) {
  const PnMethod balancing = PN_METHOD_ELIMINATION | PN_METHOD_GAUSS_SEIDEL | PN_METHOD_AGGREGATION;
  const PnMethod estimating = PN_METHOD_GAUSS_SEIDEL | PN_METHOD_AGGREGATION | PN_METHOD_IMPLICIT;
  GString *text = g_string_new(NULL);
  for (guint bit = 0; bit < G_N_ELEMENTS(titles); bit++)
    if (accuracy->methods & (1u << bit))
      g_string_append_printf(text, "%s%s", text->len > 0 ? ", " : "", _(titles[bit]));
  g_autofree char *residual = pn_double_to_text(accuracy->residual, 2);
  g_autofree char *error = pn_double_to_text(accuracy->error, 2);
  if (accuracy->iterations > 0) {
    gulong count = accuracy->iterations;
    append_figure(text, g_strdup_printf(ngettext("%lu iteration", "%lu iterations", count), count));
  }
  if (accuracy->methods & (balancing | PN_METHOD_EXACT))
    append_figure(text, g_strdup_printf(_("residual %s"), residual));
  if (accuracy->methods & estimating)
    append_figure(text, g_strdup_printf(_("estimated error %s"), error));
  else if (accuracy->methods & ~(balancing | PN_METHOD_EXACT | PN_METHOD_LEVELS))
    append_figure(text, g_strdup_printf(_("error at most %s"), error));
  return g_string_free(text, FALSE);
}
