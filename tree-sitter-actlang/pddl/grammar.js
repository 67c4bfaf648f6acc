/**
 * @file PDDL, as definitions and sections of S-expressions. No word is reserved inside a section, as `at` or `over`
 * may be a user's name. The tokens are those of lang/src/languages/pddl/syntax/lexer.rs.
 * @license MIT
 */

/// <reference types="tree-sitter-cli/dsl" />
// @ts-check

const NAME = /[\p{Alphabetic}\p{N}_][\p{Alphabetic}\p{N}_.-]*/;

export default grammar({
  name: 'actlang_pddl',

  extras: $ => [/[\s\u00a0\ufeff]/, '\x1a', $.comment],

  word: $ => $.name,

  rules: {
    source_file: $ => repeat(choice($.definition, $.package)),

    package: $ => seq('(', alias(/in-package/i, 'in-package'), repeat(choice($._term, $.string)), ')'),

    definition: $ => seq('(', alias(/define/i, 'define'), $.header, repeat($.section), ')'),

    header: $ =>
      seq(
        '(',
        choice(alias(/domain/i, 'domain'), alias(/problem/i, 'problem')),
        field('name', choice($.name, $.number)),
        ')',
      ),

    section: $ => seq('(', field('keyword', $.keyword), repeat($._term), ')'),

    _term: $ => choice($.list, $._word),

    _word: $ => choice($.name, $.keyword, $.variable, $.number, $.sign),

    list: $ => seq('(', optional(seq(choice(field('head', $._word), $.list), repeat($._term))), ')'),

    number: () => /-?([0-9]+(\.[0-9]*)?|\.[0-9]+)/,

    name: () => NAME,

    keyword: () => token(seq(':', NAME)),

    variable: () => token(seq('?', NAME)),

    sign: () => /[-+*/=]|[<>]=?|#[tT]/,

    string: () => /"[^"\r\n]*"/,

    comment: () => /;[^\r\n]*/,
  },
});
