#include "app/algebra/pn-algebra-work.h"

#include "render/net/pn-net-layout.h"

#include <string.h>

PnAlgebraInput *pn_algebra_input_new(PnAlgebra algebra, const char *text) {
  gsize size = strlen(text) + 1;
  PnAlgebraInput *input = g_malloc(sizeof *input + size);
  input->algebra = algebra;
  memcpy(input->text, text, size);
  return input;
}

void pn_compilation_free(gpointer compilation) {
  PnCompilation *self = compilation;
  g_clear_pointer(&self->net, pn_net_free);
  g_clear_pointer(&self->map, pn_source_map_free);
  g_clear_error(&self->error);
  g_free(self);
}

gpointer pn_algebra_work_compile(gpointer input, PnJob *job, GError **error) {
  const PnAlgebraInput *given = input;
  PnCompilation *made = g_new0(PnCompilation, 1);
  made->net = pn_algebra_compile(given->text, given->algebra, &made->map, &made->fault, job, &made->error);
  return made;
}

gpointer pn_algebra_work_stratify(gpointer input, PnJob *job, GError **error) {
  return pn_algebra_stratify(((const PnAlgebraInput *)input)->text, NULL, job, error);
}

gpointer pn_algebra_work_draw(gpointer input, PnJob *job, GError **error) {
  const PnAlgebraInput *given = input;
  g_autoptr(PnNet) net = pn_algebra_compile(given->text, given->algebra, NULL, NULL, job, error);
  return net != NULL && pn_layout_complete(net, job, error) ? g_steal_pointer(&net) : NULL;
}
