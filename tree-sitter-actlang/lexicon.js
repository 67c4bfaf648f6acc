/**
 * @file The tokens of Prolog, which two grammars share.
 * @license MIT
 */

/**
 * A character by its number, as in `\x41` and `\101`. A second backslash may end it.
 */
const BY_NUMBER = String.raw`\\(x[0-9a-fA-F]*|[0-7]+)`;

/**
 * The backslash after a character's number never escapes a quote, so that `'\x41\'` ends where it seems to.
 * @param {string} quote
 * @returns {RegExp}
 */
function quoted(quote) {
  const plain = String.raw`[^${quote}\\\r\n]`;
  const afterHex = String.raw`\\x[0-9a-fA-F]*[^${quote}\\\r\n0-9a-fA-F]`;
  const afterOctal = String.raw`\\[0-7]+[^${quote}\\\r\n0-7]`;
  const escape = String.raw`\\[^x0-7]|\\\r\n|${BY_NUMBER}\\|${afterHex}|${afterOctal}`;
  return new RegExp(`${quote}(${plain}|(${BY_NUMBER})?${quote}${quote}|${escape})*(${BY_NUMBER})?${quote}`);
}

export const BLANK = /[ \t\r\n\f\v\uFEFF]/;

export const COMMENTS = [/%[^\r\n]*/, /\/\*[^*]*\*+([^/*][^*]*\*+)*\//];

export const ATOM = /[\p{Ll}\p{Lo}][\p{L}\p{Mn}\p{Nd}_]*/;

export const VARIABLE = /[\p{Lu}_][\p{L}\p{Mn}\p{Nd}_]*/;

export const QUOTED_ATOM = quoted("'");

export const STRING = quoted('"');

/** Without a sign. */
export const INTEGERS = [
  /[0-9]+(_[0-9]+)*/,
  /0x[0-9a-fA-F]+(_[0-9a-fA-F]+)*/,
  /0o[0-7]+(_[0-7]+)*/,
  /0b[01]+(_[01]+)*/,
  /[1-9][0-9]?'[0-9a-zA-Z]+/,
  new RegExp(String.raw`0'([^\\\r\n]|''|\\[^\r\n]|${BY_NUMBER}\\?|\\u[0-9a-fA-F]{4}|\\U[0-9a-fA-F]{8})`),
];

/** Without a sign. */
export const FLOAT = /[0-9]+(\.[0-9]+([eE][+-]?[0-9]+)?|[eE][+-]?[0-9]+)/;
