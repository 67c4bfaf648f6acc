/**
 * @file Prolog as a flat sequence of tokens, for statements whose operators a program declares. Editors do not use it.
 * @license MIT
 */

/// <reference types="tree-sitter-cli/dsl" />
// @ts-check

import { ATOM, BLANK, COMMENTS, FLOAT, INTEGERS, QUOTED_ATOM, STRING, VARIABLE } from "../lexicon.js";

export default grammar({
  name: "actlang_tokens",

  extras: ($) => [BLANK, $.comment],

  rules: {
    source_file: ($) => repeat(choice($.word, $.symbol, $.quoted, $.variable, $.number, $.punctuation, $.unknown)),

    word: () => ATOM,

    // Beyond ASCII, the arrows and the mathematical operators.
    symbol: () => token(choice(/[-+*/\\^<>=~:.?@#&$\u2190-\u22ff\u27f0-\u27ff]+/, "¬", ";", "!")),

    quoted: () => token(choice(QUOTED_ATOM, STRING)),

    variable: () => VARIABLE,

    number: () => token(choice(...INTEGERS, FLOAT)),

    punctuation: () => token(choice(..."()[]{},|")),

    comment: () => token(prec(1, choice(...COMMENTS))),

    unknown: () => token(prec(-1, /[^ \t\r\n\f\v\uFEFF]/)),
  },
});
