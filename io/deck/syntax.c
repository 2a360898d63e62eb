#include "io/deck/syntax.h"

#include <string.h>

#include "io/deck/spelling.h"
#include "io/deck/text.h"

// Line `index`, from 0, without its comment.
static mf_phrase line_of(const char *text, size_t index) {
  for (; index > 0 && strchr(text, '\n'); index--)
    text = strchr(text, '\n') + 1;
  mf_phrase line = {0};
  mf_phrase_append(&line, "%.*s", (int)strcspn(text, "\n"), text);
  char *comment = strstr(line.text, " #");
  if (comment)
    *comment = '\0';
  return line;
}

static const char *advice(const char *problem, const char *line) {
  const char *question = strchr(line, '?');
  if (memchr(line, '\t', strspn(line, " \t-")) || strstr(problem, "tab "))
    return "a tab has no fixed width: indent with spaces";
  if (strstr(line, MF_TEXT_UNREADABLE))
    return "the line is in an unknown encoding: save the deck as UTF-8";
  if (strncmp(line, "```", 3) == 0)
    return "remove the Markdown fence around the deck";
  if (question && strchr(question, ':'))
    return MF_SYNTAX_QUOTE_CHOICE;
  if (strstr(problem, "escape") || strstr(problem, "hexdecimal"))
    return "a backslash within \" \" starts an escape: write paths with /";
  if (strstr(problem, "end of stream"))
    return "a quote is not closed";
  if (strstr(problem, "expected ','"))
    return "a comma or a closing bracket is missing, or a value needs quotes";
  if (strstr(problem, "expected ':'"))
    return "write key: value, with a space after the colon";
  return "check the indentation and that a space follows each colon, here and on the line before, "
         "and put a value with special characters in quotes";
}

void mf_syntax_explain(const yaml_parser_t *parser, const char *text, mf_deck_place place,
                       mf_deck_mistakes *mistakes) {
  const char *problem = parser->problem ? parser->problem : "unreadable";
  // These two are noticed only on a later line.
  const bool late = strstr(problem, "expected ':'") || strstr(problem, "end of stream");
  const size_t index = late ? parser->context_mark.line : parser->problem_mark.line;
  mf_phrase opened = {0};
  if (place.line > 0) {
    place.line = (int)index + 1;
    if (strstr(problem, "expected ','") && parser->context_mark.line != index)
      mf_phrase_append(&opened, " for the bracket on line %zu", parser->context_mark.line + 1);
  }
  mf_phrase line = line_of(text, index);
  const char *remedy = advice(problem, line.text);
  const char *shown = mf_text_trim(line.text);
  mf_deck_mistakes_add(mistakes, place, "not valid YAML (%s%s)%s%.60s%s; %s", problem, opened.text,
                       *shown ? " in '" : "", shown, *shown ? "'" : "", remedy);
}

static int open_parentheses(const char *text) {
  int open = 0;
  for (; *text; text++)
    open += (*text == '(') - (*text == ')');
  return open;
}

// The text of a node that may be the rest of the value before it, or null. In a map, such a piece
// has become a key with no value.
static const char *piece(const mf_deck_node *node) {
  if (!node || node->kind != MF_NODE_SCALAR || node->quoted)
    return NULL;
  if (node->key)
    return mf_deck_node_is_blank(node) ? node->key : NULL;
  return node->text;
}

// The last piece of the cut value that starts at `node`, or `node` if it is whole.
static mf_deck_node *check_call(mf_deck_node *node, mf_deck_mistakes *mistakes) {
  int open = node->quoted ? 0 : open_parentheses(node->text);
  if (open <= 0)
    return node;
  mf_phrase whole = {0};
  mf_phrase_list(&whole, node->text);
  enum { most_pieces = 100 };
  mf_deck_node *last = node;
  for (int i = 0; i < most_pieces && open > 0 && piece(last->next); i++) {
    last = last->next;
    open += open_parentheses(piece(last));
    mf_phrase_list(&whole, piece(last));
  }
  if (open > 0)
    return node;
  mf_deck_mistakes_add(mistakes, node->place,
                       "within [ ] or { } a comma ends a value: put this one in quotes, \"%s\"",
                       whole.text);
  return last;
}

static mf_deck_node *check_decimal(mf_deck_node *node, mf_deck_mistakes *mistakes) {
  const char *digits = "0123456789";
  const char *fraction = node->key ? piece(node->next) : NULL;
  if (!fraction || !strspn(fraction, digits) || !node->next->tight || !*node->text ||
      !strchr(digits, node->text[strlen(node->text) - 1]))
    return node;
  mf_deck_mistakes_add(mistakes, node->place,
                       "%.40s: '%.40s,%.40s' has a decimal comma: write a point, and no separator "
                       "of thousands",
                       node->key, node->text, fraction);
  return node->next;
}

void mf_syntax_check_commas(mf_deck_node *collection, mf_deck_mistakes *mistakes) {
  for (mf_deck_node *node = mf_deck_node_detach(collection), *next = NULL; node; node = next) {
    mf_deck_node *last = check_call(node, mistakes);
    if (last == node)
      last = check_decimal(node, mistakes);
    node->faulty |= last != node;
    next = last->next;
    mf_deck_node_append(collection, node);
  }
}
