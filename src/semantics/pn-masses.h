/* Exact masses at finitely many rational points. */
#pragma once

#include "base/pn-number.h"

typedef struct {
  mpq_t point, mass;
} PnPointMass;

/* An empty array of PnPointMass. */
GArray *pn_masses_new(void);
void pn_masses_add(GArray *masses, mpq_srcptr point, mpq_srcptr mass);
/* Adds every atom of `source`, moved by `shift` and scaled by `factor`. */
void pn_masses_add_moved(GArray *masses, const GArray *source, mpq_srcptr shift, mpq_srcptr factor);
/* Joins the atoms at equal points. */
void pn_masses_join(GArray *masses);
