#include "semantics/pn-masses.h"

static void atom_clear(gpointer data) {
  PnPointMass *atom = data;
  mpq_clears(atom->point, atom->mass, NULL);
}

GArray *pn_masses_new(void) {
  GArray *masses = g_array_new(FALSE, FALSE, sizeof(PnPointMass));
  g_array_set_clear_func(masses, atom_clear);
  return masses;
}

static PnPointMass *append(GArray *masses) {
  g_array_set_size(masses, masses->len + 1);
  PnPointMass *atom = &g_array_index(masses, PnPointMass, masses->len - 1);
  mpq_inits(atom->point, atom->mass, NULL);
  return atom;
}

void pn_masses_add(GArray *masses, mpq_srcptr point, mpq_srcptr mass) {
  PnPointMass *atom = append(masses);
  mpq_set(atom->point, point);
  mpq_set(atom->mass, mass);
}

void pn_masses_add_moved(GArray *masses, const GArray *source, mpq_srcptr shift, mpq_srcptr factor) {
  for (guint i = 0; i < source->len && mpq_sgn(factor) != 0; i++) {
    PnPointMass *atom = append(masses);
    mpq_add(atom->point, g_array_index(source, PnPointMass, i).point, shift);
    mpq_mul(atom->mass, g_array_index(source, PnPointMass, i).mass, factor);
  }
}

static int compare_points(gconstpointer a, gconstpointer b) {
  return mpq_cmp(((const PnPointMass *)a)->point, ((const PnPointMass *)b)->point);
}

void pn_masses_join(GArray *masses) {
  g_array_sort(masses, compare_points);
  PnPointMass *atoms = (PnPointMass *)(void *)masses->data;
  guint n = 0;
  for (guint i = 0; i < masses->len; i++) {
    if (n > 0 && mpq_equal(atoms[n - 1].point, atoms[i].point)) {
      mpq_add(atoms[n - 1].mass, atoms[n - 1].mass, atoms[i].mass);
      continue;
    }
    mpq_swap(atoms[n].point, atoms[i].point);
    mpq_swap(atoms[n++].mass, atoms[i].mass);
  }
  g_array_set_size(masses, n);
}
