/**
 * @file Cabalar's functional language, in the paper's notation and under FAL's headings.
 * @license MIT
 */

/// <reference types="tree-sitter-cli/dsl" />
// @ts-check

/**
 * @param {RuleOrLiteral} item
 * @param {RuleOrLiteral} separator
 * @returns {SeqRule}
 */
function list(item, separator = ",") {
  return seq(item, repeat(seq(separator, item)));
}

/**
 * @param {RuleOrLiteral} left
 * @param {string[]} names
 * @param {RuleOrLiteral} right
 * @returns {SeqRule}
 */
function infix(left, names, right) {
  return seq(left, field("operator", names.length > 1 ? choice(...names) : names[0]), right);
}

const NECK = choice(":-", "←");

export default grammar({
  name: "actlang_functional",

  extras: ($) => [/[\s\uFEFF]/, $.comment],

  word: ($) => $.name,

  rules: {
    source_file: ($) => repeat($._statement),

    _statement: ($) =>
      choice(
        $.heading,
        $.constant_definition,
        $.sort_definition,
        $.instances,
        $.variable_declaration,
        $.function_definition,
        $.rule,
        $.constraint,
        $.initially,
        $.goal,
      ),

    heading: () => choice("instances", "fluents", "events", "actions", "vars", "rules"),

    constant_definition: ($) => seq("const", field("name", $.name), "=", $._term, "."),

    sort_definition: ($) => seq("sort", field("name", $.name), "=", $._set, "."),

    instances: ($) => seq(field("name", $.name), list(choice($.name, $.integer, $.any)), "."),

    any: ($) => seq("any", $._set),

    variable_declaration: ($) => seq(optional("var"), list($.variable), ":", $._set, "."),

    function_definition: ($) =>
      seq(
        optional(field("tag", choice("static", "fluent", "event", "action"))),
        field("name", $.name),
        ":",
        optional(seq($.domain, choice("->", "→", "⟶"))),
        $._set,
        optional(seq("=", $._term)),
        ".",
      ),

    domain: ($) => list($._set, choice("*", "×")),

    rule: ($) => seq($._literal, optional(seq(NECK, $.body)), "."),

    constraint: ($) => seq(optional($.falsity), NECK, $.body, "."),

    initially: ($) => seq("initially", list($._literal), optional(seq(NECK, $.body)), "."),

    goal: ($) => seq("goal", list($._literal), optional(seq(NECK, $.body)), "."),

    body: ($) => list(choice($._literal, $.binding)),

    binding: ($) => seq($.variable, ":", $._set),

    _literal: ($) => choice($._term, $.comparison, $.membership, $.negation),

    comparison: ($) => infix($._term, ["=", "!=", "<", ">", "<=", ">=", "≠", "≤", "≥"], $._term),

    membership: ($) => infix($._term, ["in", "∈"], $._set),

    negation: ($) => seq(field("operator", choice("not", "¬")), $._literal),

    _term: ($) =>
      choice($.name, $.primed_name, $.variable, $.integer, $.reference, $.minus, $.arithmetic, $.parenthesized),

    reference: ($) => seq(field("name", choice($.name, $.primed_name)), "(", list($._term), ")"),

    minus: ($) => prec(3, seq(field("operator", "-"), $._term)),

    arithmetic: ($) =>
      choice(
        prec.left(1, infix($._term, ["+", "-"], $._term)),
        prec.left(2, infix($._term, ["*", "×", "/", "mod"], $._term)),
        prec.right(4, infix($._term, ["^"], $._term)),
      ),

    parenthesized: ($) => seq("(", $._term, ")"),

    _set: ($) =>
      choice(alias($.name, $.sort), $.enumeration, $.interval, $.intensional_set, $.set_operation, $.parenthesized_set),

    enumeration: ($) => seq("{", optional(list(choice($._term, $.span, $.ellipsis))), "}"),

    span: ($) => seq($._term, "..", $._term),

    interval: ($) => seq("[", $._term, choice(",", ".."), $._term, "]"),

    intensional_set: ($) => seq("{", $._term, "|", $.body, "}"),

    set_operation: ($) =>
      choice(
        prec.left(1, infix($._set, ["union", "∪", "\\", "∖"], $._set)),
        prec.left(2, infix($._set, ["inter", "∩"], $._set)),
      ),

    parenthesized_set: ($) => seq("(", $._set, ")"),

    falsity: () => "⊥",

    ellipsis: () => /\.\.\.|…/,

    name: () => /[a-z][A-Za-z0-9_]*/,

    primed_name: () => /[a-z][A-Za-z0-9_]*['′]/,

    variable: () => /[A-Z_][A-Za-z0-9_]*/,

    integer: () => /[0-9]+/,

    comment: () => token(choice(/%[^\r\n]*/, /\/\*[^*]*\*+([^/*][^*]*\*+)*\//)),
  },
});
