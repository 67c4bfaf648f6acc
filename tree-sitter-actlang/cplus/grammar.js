/**
 * @file C+, BC and BC+ as CCalc and Cplus2ASP write them, and the rule files of ASPMT2SMT.
 * @license MIT
 */

/// <reference types="tree-sitter-cli/dsl" />
// @ts-check

/** @typedef {[precedence: number, associativity: "left" | "right", names: string[]]} OperatorRow */

/** @type {OperatorRow[]} */
const LISTING = [
  [1, "right", [":", ">>", "<<"]],
  [2, "left", [","]],
];

/**
 * Operators that an argument may hold.
 * @type {OperatorRow[]}
 */
const INFIX = [
  [3, "right", ["<->"]],
  [4, "right", ["->>", "->"]],
  [5, "left", ["++", "|"]],
  [6, "left", ["&", "&&"]],
  [8, "left", ["=", "\\=", "!=", "==", "\\==", "=:=", "=\\=", "is", "<", ">", "=<", "<=", ">="]],
  [8, "left", ["@<", "@>", "@=<", "@>="]],
  [9, "left", [".."]],
  [10, "left", ["+", "-"]],
  [11, "left", ["*", "/", "//", "mod"]],
];

const OPENERS = ["caused", "default", "constraint", "always", "nonexecutable", "exogenous", "inertial", "rigid", "<-"];

// These open a law of BC and BC+, and are ordinary names in C+.
const PROHIBITIONS = ["impossible", "never"];

const JOINERS = ["causes", "increments", "decrements", "by", "if", "ifcons", "after", "unless", "where", "<-"];

/**
 * @param {OperatorRow[]} rows
 * @param {RuleOrLiteral} operand
 * @returns {ChoiceRule}
 */
function infix(rows, operand) {
  return choice(
    ...rows.map(([precedence, associativity, names]) =>
      prec[associativity](precedence, seq(operand, field("operator", oneOf(names)), operand)),
    ),
  );
}

/**
 * @param {string[]} names
 * @returns {RuleOrLiteral}
 */
function oneOf(names) {
  return names.length > 1 ? choice(...names) : names[0];
}

/**
 * @param {string} separator
 * @param {RuleOrLiteral} rule
 * @returns {SeqRule}
 */
function separated(separator, rule) {
  return seq(rule, repeat(seq(separator, rule)));
}

export default grammar({
  name: "actlang_cplus",

  extras: ($) => [/[ \t\r\n\f\v\uFEFF]/, $.comment],

  // A word is a keyword only where the keyword fits.
  word: ($) => $.identifier,

  rules: {
    source_file: ($) => repeat(choice($.directive, $.law)),

    directive: ($) =>
      seq(
        ":-",
        choice(
          seq(field("keyword", "macros"), separated(";", $.macro)),
          seq(field("keyword", $.identifier), optional(choice("::", "=")), optional(separated(";", $.item))),
        ),
        ".",
      ),

    macro: ($) => seq(field("name", choice($._name, $.application)), "->", $._term),

    item: ($) => seq($._term, repeat(alias($.item_part, $.part))),

    item_part: ($) => seq(field("keyword", choice("::", "of", "where")), $._term),

    law: ($) => seq(choice(alias($.opening, $.part), $._term), repeat($.part), "."),

    opening: ($) =>
      seq(
        choice(field("keyword", choice(...OPENERS, $._prohibition)), seq(field("keyword", "possibly"), "caused")),
        $._term,
      ),

    _prohibition: () => prec(1, choice(...PROHIBITIONS)),

    _prohibition_as_name: ($) => alias(choice(...PROHIBITIONS), $.identifier),

    _name: ($) => choice($.identifier, $._prohibition_as_name),

    part: ($) => seq(choice(field("keyword", oneOf(JOINERS)), seq(field("keyword", "may"), "cause")), $._term),

    _term: ($) => choice($._operand, alias($.listing, $.binary)),

    listing: ($) => infix(LISTING, $._term),

    _operand: ($) =>
      choice(
        $._name,
        $.quoted,
        $.parameter,
        $.number,
        $.application,
        $.bounded,
        $.quantified,
        $.braces,
        $.count,
        $.parenthesized,
        $.prefix,
        $.starred,
        $.binary,
      ),

    // Without a space before the bracket, `never(X)` is an application even at the start of a law.
    application: ($) =>
      seq(
        choice(seq(field("name", $._name), "("), seq(field("name", $._prohibition_as_name), token.immediate("("))),
        separated(",", $._operand),
        ")",
      ),

    bounded: ($) => seq(field("name", $.identifier), "[", $._operand, "]"),

    quantified: ($) => seq("[", repeat1($.binder), "|", $._term, "]"),

    binder: ($) => seq(field("operator", choice("/\\", "\\/")), choice($._name, $.parameter, $.application)),

    braces: ($) => seq(field("operator", "{"), separated(";", $._term), "}"),

    count: ($) =>
      prec.right(
        8,
        choice(
          seq(field("lower", $._operand), $.braces, optional(field("upper", $._operand))),
          seq($.braces, field("upper", $._operand)),
        ),
      ),

    parenthesized: ($) => seq("(", separated(";", $._term), ")"),

    prefix: ($) =>
      choice(
        prec.right(7, seq(field("operator", choice("not", "~")), $._operand)),
        prec.right(12, seq(field("operator", choice("-", "@")), $._operand)),
      ),

    starred: ($) => prec.right(11, seq($._operand, field("operator", "*"))),

    binary: ($) => infix(INFIX, $._operand),

    identifier: () => /[\p{L}_][\p{L}\p{Mn}\p{Nd}_]*/,

    quoted: () => token(choice(/'[^'\r\n]*'/, /"[^"\r\n]*"/)),

    parameter: () => /#[0-9]+/,

    number: () => /[0-9]+(\.[0-9]+)?/,

    comment: () => token(choice(/%[^\r\n]*/, /\/\*[^*]*\*+([^/*][^*]*\*+)*\//)),
  },
});
