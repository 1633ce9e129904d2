/* What nearly every file of the window includes. */
#include <adwaita.h>
#include <json-glib/json-glib.h>
#include <math.h>
