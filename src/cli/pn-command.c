#include "cli/pn-command.h"

#include "base/pn-error.h"

#include <glib/gi18n.h>
#include <math.h>

char *pn_command_join_list(GStrv texts) {
  return texts != NULL ? g_strjoinv(",", texts) : NULL;
}

gboolean pn_command_parse_list(const char *option, GStrv texts, PnNumberList **list, GError **error) {
  g_autofree char *text = pn_command_join_list(texts);
  *list = text != NULL ? pn_number_list_parse(text, NULL, PN_MAX_LISTED_NUMBERS, option, error)
                       : g_new0(PnNumberList, 1);
  return *list != NULL;
}

gboolean pn_command_parse_number(const char *option, const char *text, double *number, GError **error) {
  if (text == NULL)
    return TRUE;
  /* Here "1,5" is a list of two, whatever it is in an expression. */
  g_autoptr(PnNumberList) list = pn_number_list_parse(text, NULL, 1, option, NULL);
  if (list == NULL)
    return pn_fail(error, PN_ERROR_INPUT, _("%s takes one number, such as 2.5, not “%s”."), option, text);
  *number = list->values[0];
  return TRUE;
}

gboolean pn_command_parse_count(const char *option, const char *text, double most, guint64 *count,
                                GError **error) {
  if (text == NULL)
    return TRUE;
  char *end;
  double number = g_ascii_strtod(text, &end);
  if ((*end != '\0' && !pn_command_parse_number(option, text, &number, NULL)) ||
      !(number >= 1 && number <= most) || number != floor(number))
    return pn_fail(error, PN_ERROR_INPUT, _("%s takes a whole number from 1 to %.0f, not “%s”."), option,
                   most, text);
  *count = (guint64)number;
  return TRUE;
}
