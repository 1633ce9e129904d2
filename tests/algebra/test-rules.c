/* Compiled nets against the operational rules of dtsiPBC (Tarasyuk, Macià and Valero, Tables 1 to 3), which
 * know nothing of places. */
#include "pn-random-term.h"
#include "pn-terms.h"

#include "expression/pn-label.h"

#define N_TERMS 400

/* A dynamic expression is a bar for each node, in one form for each class of the inaction rules: bars stand
 * as high as they can, and a finished part of ; or of an iteration starts the next. */
enum {
  IDLE = '.',
  OVERLINED = '^',
  UNDERLINED = '_',
  INSIDE = '>',
};

typedef struct {
  guint64 nodes;
  guint8 label[N_ACTIONS];
  guint odds;
} Activity;

typedef struct {
  Activity step[8];
  guint n;
  char state[MOST_NODES + 1];
} Move;

static void add_moves(const Term *term, guint index, Move from, GArray *moves);

static GArray *list_moves(const Term *term, guint index, Move from) {
  GArray *moves = g_array_new(FALSE, FALSE, sizeof(Move));
  if (from.state[index] == OVERLINED || from.state[index] == INSIDE)
    add_moves(term, index, from, moves);
  return moves;
}

/* The inaction rules for an underlined part. */
static void settle(const Node *node, guint index, char *state) {
  if (node->kind == PARALLEL && state[node->children[0]] != state[node->children[1]])
    return;
  for (guint i = 0; i < node->n_children; i++) {
    if (state[node->children[i]] != UNDERLINED)
      continue;
    state[node->children[i]] = IDLE;
    if ((node->kind == SEQUENCE && i == 0) || (node->kind == ITERATION && i < 2))
      state[node->children[1]] = OVERLINED;
    else
      state[index] = UNDERLINED;
  }
}

/* Rule Sy2, again and again. */
static void add_synchronised(const Move *move, guint action, GArray *moves) {
  g_array_append_vals(moves, move, 1);
  for (guint i = 0; i < move->n; i++)
    for (guint k = 0; k < move->n; k++) {
      if (i == k || move->step[i].label[action] == 0 || move->step[k].label[action + 1] == 0)
        continue;
      Move merged = *move;
      Activity *sum = &merged.step[i];
      sum->nodes |= move->step[k].nodes;
      sum->odds *= move->step[k].odds;
      for (guint a = 0; a < N_ACTIONS; a++)
        sum->label[a] += move->step[k].label[a] - (a / 2 == action / 2);
      merged.step[k] = merged.step[--merged.n];
      add_synchronised(&merged, action, moves);
    }
}

/* Passes a move of a part on to the whole. */
static void lift(const Term *term, guint index, Move move, GArray *moves) {
  const Node *node = &term->nodes[index];
  settle(node, index, move.state);
  for (guint i = 0; i < move.n; i++) {
    guint8 *label = move.step[i].label;
    if (node->kind == RESTRICT && label[node->action] + label[node->action + 1] > 0)
      return;
    if (node->kind == RELABEL)
      memcpy(label, (guint8[]){label[3], label[2], label[0], label[1]}, N_ACTIONS);
  }
  if (node->kind == SYNCHRONISE)
    add_synchronised(&move, node->action, moves);
  else
    g_array_append_val(moves, move);
}

static void add_moves_of_part(const Term *term, guint index, guint part, Move from, GArray *moves) {
  const Node *node = &term->nodes[index];
  g_autoptr(GArray) inner = list_moves(term, node->children[part], from);
  for (guint i = 0; i < inner->len; i++) {
    lift(term, index, g_array_index(inner, Move, i), moves);
    /* Rule P2: the right side adds a step of its own. */
    if (node->kind == PARALLEL && part == 0) {
      Move left = g_array_index(inner, Move, i), rest = left;
      rest.n = 0;
      g_autoptr(GArray) right = list_moves(term, node->children[1], rest);
      for (guint k = 0; k < right->len; k++) {
        Move both = g_array_index(right, Move, k);
        memcpy(both.step + both.n, left.step, left.n * sizeof *left.step);
        both.n += left.n;
        lift(term, index, both, moves);
      }
    }
  }
}

static void add_moves(const Term *term, guint index, Move from, GArray *moves) {
  const Node *node = &term->nodes[index];
  if (node->kind == ACTIVITY) {
    from.step[from.n] = (Activity){G_GUINT64_CONSTANT(1) << index, {0}, node->odds};
    memcpy(from.step[from.n++].label, node->label, N_ACTIONS);
    from.state[index] = UNDERLINED;
    g_array_append_val(moves, from);
    return;
  }
  gboolean starts = from.state[index] == OVERLINED;
  from.state[index] = INSIDE;
  if (starts && node->kind != CHOICE)
    from.state[node->children[0]] = OVERLINED;
  if (starts && node->kind == PARALLEL)
    from.state[node->children[1]] = OVERLINED;
  for (guint part = 0; part < node->n_children; part++) {
    Move chosen = from;
    if (starts && node->kind == CHOICE)
      chosen.state[node->children[part]] = OVERLINED;
    if (node->kind == ITERATION && part == 2 && from.state[node->children[1]] == OVERLINED) {
      chosen.state[node->children[1]] = IDLE;
      chosen.state[node->children[2]] = OVERLINED;
    }
    add_moves_of_part(term, index, part, chosen, moves);
  }
}

static char *spell_step(const Activity *step, guint n) {
  g_autoptr(GPtrArray) labels = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; i < n; i++) {
    g_autoptr(GPtrArray) actions = g_ptr_array_new_with_free_func(g_free);
    for (guint node = 0; node < MOST_NODES; node++)
      if ((step[i].nodes >> node) & 1)
        g_ptr_array_add(actions, g_strdup_printf("u%u", node));
    for (guint a = 0; a < N_ACTIONS; a++)
      for (guint k = 0; k < step[i].label[a]; k++)
        g_ptr_array_add(actions, g_strdup(action_names[a]));
    g_ptr_array_add(labels, pn_label_join((const char *const *)actions->pdata, actions->len));
  }
  return pn_step_join((const char *const *)labels->pdata, n);
}

/* The executable steps by their texts, the empty one too. The same step found in two ways counts once. */
static GHashTable *list_steps(const Term *term, const char *state) {
  Move stay = {0};
  g_strlcpy(stay.state, state, sizeof stay.state);
  g_autoptr(GArray) moves = list_moves(term, 0, stay);
  g_array_append_val(moves, stay);
  GHashTable *steps = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  for (guint i = 0; i < moves->len; i++) {
    const Move *move = &g_array_index(moves, Move, i);
    g_hash_table_insert(steps, spell_step(move->step, move->n), g_memdup2(move, sizeof *move));
  }
  return steps;
}

/* The paper's PF, over that of the empty step: a factor ρ / (1 − ρ) for each activity. */
static double weigh(const Move *move) {
  double weight = 1;
  for (guint i = 0; i < move->n; i++)
    weight /= move->step[i].odds - 1;
  return weight;
}

static double weigh_all(GHashTable *steps) {
  double sum = 0;
  GHashTableIter iter;
  g_hash_table_iter_init(&iter, steps);
  for (gpointer move; g_hash_table_iter_next(&iter, NULL, &move);)
    sum += weigh(move);
  return sum;
}

static PnSpace *explore(const char *text) {
  g_autoptr(PnNet) net = compile(PN_ALGEBRA_DTSIPBC, text);
  g_autoptr(PnCompiledRef) compiled = pn_test_compile(net);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(GError) error = NULL;
  pn_job_set_threads(job, 1);
  PnSpace *space = pn_space_explore(compiled, job, &error);
  g_assert_no_error(error);
  return space;
}

/* Steps have unique labels, so the graphs are walked side by side. Returns how many steps synchronise. */
static guint assert_same_graph(const Term *term, const PnGraph *graph) {
  const PnRows *rows = pn_graph_get_rows(graph);
  g_auto(GStrv) expressions = g_new0(char *, rows->n_states + 1);
  g_autoptr(GHashTable) distinct = g_hash_table_new(g_str_hash, g_str_equal);
  guint n_synchronised = 0;
  expressions[0] = g_strnfill(term->n_nodes, IDLE);
  expressions[0][0] = OVERLINED;
  for (guint32 state = 0; state < rows->n_states; state++) {
    g_assert_true(g_hash_table_add(distinct, expressions[state]));
    g_autoptr(GHashTable) steps = list_steps(term, expressions[state]);
    double total = weigh_all(steps);
    g_assert_cmpuint(rows->first[state + 1] - rows->first[state], ==, g_hash_table_size(steps));
    for (guint32 edge = rows->first[state]; edge < rows->first[state + 1]; edge++) {
      guint32 event = pn_rows_event(rows, edge), target = rows->target[edge];
      const Move *move = g_hash_table_lookup(steps, pn_graph_get_label(graph, rows->label[event]));
      g_assert_nonnull(move);
      pn_assert_close(rows->weight[event], weigh(move) / total, 1e-12);
      if (expressions[target] == NULL)
        expressions[target] = g_strdup(move->state);
      g_assert_cmpstr(expressions[target], ==, move->state);
      n_synchronised += move->n == 1 && (move->step[0].nodes & (move->step[0].nodes - 1)) != 0;
    }
  }
  return n_synchronised;
}

static void test_operational(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(1);
  guint n_synchronising = 0;
  for (guint i = 0; i < N_TERMS; i++) {
    Term term;
    g_autofree char *text = make_term(&term, rand, FALSE);
    g_autoptr(PnSpace) space = explore(text);
    if (g_test_verbose())
      g_test_message("%s", text);
    n_synchronising += assert_same_graph(&term, pn_space_get_graph(space)) > 0;
  }
  g_assert_cmpuint(n_synchronising, >, N_TERMS / 10);
}

/* Safe: no place holds two tokens. Clean: once all entries or all exits are marked, nothing else is. */
static void test_safe_and_clean(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(2);
  guint n_finishing = 0;
  for (guint i = 0; i < N_TERMS; i++) {
    Term term;
    g_autofree char *text = make_term(&term, rand, TRUE);
    g_autoptr(PnSpace) space = explore(text);
    const Node *root = &term.nodes[0];
    guint n_places = pn_space_get_net(space)->n_places;
    g_assert_cmpuint(n_places, ==, root->n_entries + root->n_inner + root->n_exits);
    for (guint32 state = 0; state < pn_space_get_n_states(space); state++) {
      guint in_entries = 0, in_exits = 0, in_all = 0;
      for (guint p = 0; p < n_places; p++) {
        gint32 tokens = pn_space_get_place_tokens(space, state, p);
        g_assert_cmpint(tokens, <=, 1);
        in_all += tokens;
        in_entries += p < root->n_entries ? tokens : 0;
        in_exits += p >= n_places - root->n_exits ? tokens : 0;
      }
      g_assert_true(in_entries < root->n_entries || in_all == in_entries);
      g_assert_true(in_exits < root->n_exits || in_all == in_exits);
      n_finishing += in_exits == root->n_exits;
    }
  }
  g_assert_cmpuint(n_finishing, >, N_TERMS / 2);
}

PN_TEST_CASES {
  g_test_add_func("/rules/operational", test_operational);
  g_test_add_func("/rules/safe-and-clean", test_safe_and_clean);
}
