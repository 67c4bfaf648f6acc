/**
 * @file The Prolog-style action languages.
 * @license MIT
 */

/// <reference types="tree-sitter-cli/dsl" />
// @ts-check

import { ATOM, BLANK, COMMENTS, FLOAT, INTEGERS, QUOTED_ATOM, STRING, VARIABLE } from "./lexicon.js";

/** @typedef {[priority: number, associativity: "left" | "right", names: string[]]} OperatorRow */

/**
 * Operators that an argument may hold. As in Prolog, a lower priority binds tighter.
 * `lang/src/syntax/operator_table.rs` has the same priorities.
 * @type {OperatorRow[]}
 */
const INFIX = [
  [760, "left", ["#<==>", "#<=>"]],
  [750, "right", ["#==>", "#=>"]],
  [740, "right", ["or", "#\\/"]],
  [720, "right", ["and", "#/\\"]],
  // SWI-Prolog has 800. Below `and`, `f := 1 and g := 2` needs no parentheses.
  [705, "left", [":="]],
  [700, "left", ["=", "\\=", "==", "\\==", "@<", "@>", "@=<", "@>=", "=..", "is", "=@=", "\\=@="]],
  [700, "left", ["=:=", "=\\=", "<", ">", "=<", ">="]],
  [700, "left", ["#=", "#\\=", "#<", "#>", "#=<", "#<=", "#>=", "::", "in", "ins"]],
  [600, "left", ["eq", "neq", "leq", "geq", "lt", "gt"]],
  // SWI-Prolog has 600. Below the words, `lamp:1 eq 0` compares the fluent `lamp:1`.
  [575, "right", [":"]],
  // Its CLP(FD) library has 450. Above `+`, `1..N+1` needs no parentheses.
  [550, "left", [".."]],
  [500, "left", ["+", "-", "/\\", "\\/"]],
  // The original solvers declare `@` as xfx 500. At 450 all that they accept reads the same,
  // and `f@1 + g@2` needs no parentheses.
  [450, "left", ["@"]],
  [400, "left", ["*", "/", "//", "mod", "rem", "div", "xor", "<<", ">>"]],
  [200, "right", ["**", "^"]],
];

/** @type {OperatorRow[]} */
const BRANCHING = [
  [1100, "right", [";"]],
  [1050, "right", ["->", "*->"]],
];

/** @type {OperatorRow} */
const CONJUNCTION = [1000, "right", [","]];

const PREFIX_WORDS = ["not", "dynamic", "discontiguous", "multifile", "initialization", "table"];

const STATEMENT_WORDS = ["fluent", "action", "initially", "goal", "defined"];

const SYMBOLS = [...INFIX, ...BRANCHING]
  .flatMap(([, , names]) => names)
  .filter((name) => !/^[a-z]/.test(name))
  .concat("\\+", "\\");

/**
 * @param {string[]} names
 * @returns {FieldRule}
 */
function operator(names) {
  return field("operator", names.length > 1 ? choice(...names) : names[0]);
}

/**
 * @param {OperatorRow[]} rows
 * @param {RuleOrLiteral} operand
 * @returns {ChoiceRule}
 */
function infix(rows, operand) {
  return choice(
    ...rows.map(([priority, associativity, names]) =>
      prec[associativity](-priority, seq(field("left", operand), operator(names), field("right", operand))),
    ),
  );
}

/**
 * @param {number} priority
 * @param {string[]} names
 * @param {RuleOrLiteral} operand
 * @returns {PrecRightRule}
 */
function prefix(priority, names, operand) {
  return prec.right(-priority, seq(operator(names), field("operand", operand)));
}

/**
 * @param {RuleOrLiteral} rule
 * @returns {SeqRule}
 */
function commaSeparated(rule) {
  return seq(rule, repeat(seq(",", rule)));
}

export default grammar({
  name: "actlang",

  extras: ($) => [BLANK, $.comment],

  // Operator words are keywords only where an operator fits, so `neq(X, Y)` is a goal.
  word: ($) => $.atom,

  rules: {
    source_file: ($) => repeat(choice($.clause, $.directive)),

    clause: ($) =>
      seq(field("head", choice($._term, $.keyword_law)), optional(seq(":-", field("body", $._term))), "."),

    keyword_law: ($) =>
      choice(
        seq(field("keyword", choice(...STATEMENT_WORDS)), $._term),
        seq(field("keyword", "impossible"), $._term, optional(seq("if", $._term))),
        seq(field("keyword", "query"), $._term, "after", $._operand),
        seq($._term, field("keyword", "causes"), $._term, optional(seq("if", $._term))),
        seq($._term, field("keyword", choice("if", "executable_if")), $._term),
        seq($._term, field("keyword", "by_default")),
      ),

    directive: ($) => seq(choice(":-", "?-"), field("body", choice($._term, alias($._declaration, $.prefix))), "."),

    _declaration: ($) => prefix(1150, PREFIX_WORDS.slice(1), $._term),

    _term: ($) => choice($._operand, alias($._control, $.binary)),

    _control: ($) => infix([...BRANCHING, CONJUNCTION], $._term),

    _argument: ($) => choice($._branch, $._symbol),

    _branch: ($) => choice($._operand, alias($._branching, $.binary)),

    _branching: ($) => infix(BRANCHING, $._branch),

    _operand: ($) =>
      choice(
        $._name,
        $.variable,
        $.integer,
        $.float,
        $.string,
        $.cut,
        $.compound,
        $.list,
        $.braces,
        $.parenthesized,
        $.prefix,
        $.binary,
      ),

    _name: ($) => choice($.atom, $.quoted_atom, $._prefix_word),

    // Where a prefix word has no operand, it is an ordinary name. So is `in` in `fluent in(X, Y)`.
    _prefix_word: ($) =>
      prec(-2000, alias(choice(...PREFIX_WORDS, ...STATEMENT_WORDS, "impossible", "query", "in", "ins"), $.atom)),

    _symbol: ($) => prec(-2000, alias(choice(...SYMBOLS), $.symbol)),

    compound: ($) =>
      seq(
        field("functor", choice($._name, $._symbol)),
        token.immediate("("),
        commaSeparated(field("argument", $._argument)),
        ")",
      ),

    list: ($) =>
      seq(
        "[",
        optional(seq(commaSeparated(field("item", $._argument)), optional(seq("|", field("tail", $._argument))))),
        "]",
      ),

    braces: ($) => seq("{", optional($._term), "}"),

    parenthesized: ($) => seq("(", choice($._term, $._symbol, alias($._rule, $.binary)), ")"),

    _rule: ($) => seq(field("left", $._term), operator([":-"]), field("right", $._term)),

    prefix: ($) =>
      choice(
        prefix(900, ["\\+", "not"], $._operand),
        prefix(710, ["#\\"], $._operand),
        prefix(200, ["-", "¬", "+", "\\"], $._operand),
      ),

    binary: ($) => infix(INFIX, $._operand),

    cut: () => "!",

    atom: () => ATOM,

    variable: () => VARIABLE,

    quoted_atom: () => QUOTED_ATOM,

    string: () => STRING,

    integer: () => token(seq(optional("-"), choice(...INTEGERS))),

    float: () => token(seq(optional("-"), FLOAT)),

    comment: () => token(choice(...COMMENTS)),
  },
});
