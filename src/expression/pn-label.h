/* Labels are multisets of actions. They are passed around as canonical text, so equal labels are equal
 * strings: "tau", "a", "a|^x1|^x2", with the actions sorted and those that are no identifier quoted. */
#pragma once

#include <glib.h>

#define PN_LABEL_TAU "tau"

/* The canonical form of a label as typed. Actions may hold spaces and punctuation without quotes. */
char *pn_label_parse(const char *text, GError **error);
/* Reads a label inside a longer text, where actions are identifiers or quoted, and advances *cursor past
 * it. NULL if none stands there. */
char *pn_label_scan(const char **cursor);
/* The label of a transition that has only a name. Never fails. */
char *pn_label_from_name(const char *name);

/* The actions, sorted, each in canonical text ("a", "^x"); none for tau. */
GStrv pn_label_split(const char *label);
char *pn_label_join(const char *const *actions, guint n_actions);
/* How often the label holds the action, given in canonical text. */
guint pn_label_count(const char *label, const char *action);
char *pn_action_conjugate(const char *action);

/* The canonical text of a step, a multiset of labels: "{}", "{a, b|c}". */
char *pn_step_join(const char *const *labels, guint n_labels);
/* The sorted labels of a step in canonical text. */
GStrv pn_step_split(const char *step);
/* Like pn_label_scan(), for "{a, b}". */
char *pn_step_scan(const char **cursor);
