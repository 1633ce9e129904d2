#pragma once

#include <adwaita.h>

#define PN_TYPE_APPLICATION (pn_application_get_type())
G_DECLARE_FINAL_TYPE(PnApplication, pn_application, PN, APPLICATION, AdwApplication)

GApplication *pn_application_new(void);
