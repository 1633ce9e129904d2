/* Copying and pasting a sheet's selection. The clipboard holds a fragment as a value, which serves every tab.
 */
#pragma once

#include "app/canvas/pn-sheet.h"

void pn_clipboard_copy(PnSheet *sheet);
gboolean pn_clipboard_can_paste(PnSheet *sheet);
/* Centred on a point of the net, or with NULL near where it was copied. Both are FALSE if there is nothing.
 */
gboolean pn_clipboard_paste(PnSheet *sheet, const PnPoint *at);
gboolean pn_clipboard_duplicate(PnSheet *sheet);
