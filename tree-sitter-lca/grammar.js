/// <reference types="tree-sitter-cli/dsl" />
// @ts-check

// A binder reaches as far right as it can. So each level has a closed form, which anything may
// follow, and an open form, which ends in a binder and can only come last.

const ARROW = choice('→', '->');
const TIMES = choice('.', '*', '·');

/**
 * The rules for types. They come twice, because in a binder's annotation `0.` ends the annotation,
 * while anywhere else it is a count.
 *
 * @param {string} level the prefix of this copy's rule names
 * @param {($: GrammarSymbols<string>) => RuleOrLiteral} count a count with its dot
 * @returns {RuleBuilders<string, never>}
 */
function typeRules(level, count) {
  /** @type {($: GrammarSymbols<string>, name: string) => Rule} */
  const hidden = ($, name) => $[`_${level}${name}`];
  /** @type {($: GrammarSymbols<string>, name: string, shown?: string) => Rule} */
  const node = ($, name, shown = name) => alias($[`${level}${name}`], $[shown]);
  return {
    [`_${level}type`]: $ => choice(
      node($, 'arrow_type'), hidden($, 'domain'), hidden($, 'open_type'), node($, 'open_sum_type', 'sum_type')),
    [`_${level}domain`]: $ => choice(node($, 'sum_type'), hidden($, 'closed_type')),
    [`_${level}closed_type`]: $ => choice(node($, 'counted_type'), $.applied_type, $._type_atom),
    [`_${level}open_type`]: $ => choice(node($, 'forall_type'), node($, 'open_counted_type', 'counted_type')),
    [`_${level}type_summands`]: $ => repeat1(seq(hidden($, 'closed_type'), '+')),
    [`${level}forall_type`]: $ => seq(
      choice('∀', 'forall'), repeat1(field('name', $._type_name)), '.', field('body', hidden($, 'type'))),
    [`${level}arrow_type`]: $ => seq(field('domain', hidden($, 'domain')), ARROW, field('codomain', hidden($, 'type'))),
    [`${level}sum_type`]: $ => seq(hidden($, 'type_summands'), hidden($, 'closed_type')),
    [`${level}open_sum_type`]: $ => seq(hidden($, 'type_summands'), hidden($, 'open_type')),
    [`${level}counted_type`]: $ => seq(count($), field('body', hidden($, 'closed_type'))),
    [`${level}open_counted_type`]: $ => seq(count($), field('body', hidden($, 'open_type'))),
  };
}

module.exports = grammar({
  name: 'lca',

  extras: $ => [/\s/, $.comment],
  word: $ => $.identifier,
  reserved: { global: _ => ['def', 'type', 'assume'] },

  // After `(`, only the `.` that follows the `)` tells a scalar from a term.
  conflicts: $ => [
    [$.null, $._numeral],
    [$._soft_keyword, $.imaginary],
    [$._soft_keyword, $.root],
    [$._bare_scalar, $._scalar_expression],
    [$._bare_number, $._scalar_expression],
    [$._scalar, $._scalar_expression],
    [$.fraction, $._scalar_expression],
  ],

  rules: {
    source_file: $ => seq(repeat(choice(seq(optional($._item), ';'), $.pragma)), optional($._item)),

    _item: $ => choice($.definition, $.type_definition, $.assumption, $._term),
    pragma: $ => seq(
      '#', field('key', alias($.identifier, $.setting)), field('value', choice(alias($.identifier, $.setting), $.path))),
    path: _ => /"[^"\r\n]*"/,
    definition: $ => seq(
      'def', field('name', $.identifier), optional(seq(':', field('type', $._type))), '=', field('body', $._term)),
    type_definition: $ => seq(
      'type', field('name', $._type_name), repeat(field('parameter', $._type_name)), '=', field('body', $._type)),
    assumption: $ => seq(
      'assume', field('name', $.identifier), repeat(seq(optional(','), field('name', $.identifier))),
      ':', field('type', $._type)),

    _term: $ => choice($.sum, $._closed, $._open),
    _closed: $ => choice($.scaled, $._head),
    _open: $ => choice($._binding, alias($.open_scaled, $.scaled), alias($.open_application, $.application)),
    _binding: $ => choice($.abstraction, $.type_abstraction),
    _head: $ => choice($.application, $.type_application, $._atom),
    _atom: $ => choice($.identifier, $._soft_keyword, $.null, $.parenthesized),
    _soft_keyword: $ => choice(alias('i', $.identifier), alias('sqrt', $.identifier)),

    abstraction: $ => seq(
      choice('λ', '\\'),
      repeat(seq(choice($.binder, alias($.annotated_binder, $.binder)), ',')),
      choice(seq($.binder, choice('.', ARROW)), seq(alias($.annotated_binder, $.binder), '.')),
      field('body', $._term)),
    binder: $ => $._parameters,
    annotated_binder: $ => seq($._parameters, ':', field('type', $._annotation_type)),
    _parameters: $ => repeat1(field('name', $.identifier)),
    type_abstraction: $ => seq(choice('Λ', '/\\'), repeat1(field('name', $._type_name)), '.', field('body', $._term)),
    sum: $ => seq(repeat1(seq($._closed, choice('+', '-'))), choice($._closed, $._open)),
    scaled: $ => seq(field('scalar', $._scalar), TIMES, field('body', $._closed)),
    open_scaled: $ => seq(field('scalar', $._scalar), TIMES, field('body', $._open)),
    application: $ => seq(field('function', $._head), field('argument', $._atom)),
    open_application: $ => seq(field('function', $._head), field('argument', $._binding)),
    type_application: $ => seq(
      field('function', $._head), '@', field('argument', choice($._type_name, $.parenthesized_type))),
    parenthesized: $ => seq('(', $._term, ')'),
    null: _ => '0',

    _scalar: $ => choice($._bare_scalar, $.parenthesized_scalar),
    _bare_scalar: $ => choice($._bare_number, $.imaginary, alias($.negative_number, $.negation)),
    _bare_number: $ => choice($._numeral, $.fraction),
    negative_number: $ => seq('-', $._bare_number),
    fraction: $ => seq($._numeral, '/', $._numeral),
    parenthesized_scalar: $ => seq('(', $._scalar_expression, ')'),
    _scalar_expression: $ => choice(
      $._numeral, $.imaginary, $.parenthesized_scalar, $.root, $.negation, $.scalar_operation),
    scalar_operation: $ => choice(
      prec.left(1, seq($._scalar_expression, field('operator', choice('+', '-')), $._scalar_expression)),
      prec.left(2, seq($._scalar_expression, field('operator', choice('*', '·', '×', '/')), $._scalar_expression))),
    negation: $ => prec(3, seq('-', $._scalar_expression)),
    root: $ => choice(seq('√', choice($._numeral, $.parenthesized_scalar)), seq('sqrt', $.parenthesized_scalar)),
    imaginary: _ => 'i',
    _numeral: $ => choice($.number, alias('0', $.number)),
    number: _ => /[0-9]+(\.[0-9]+)?/,

    ...typeRules('', $ => seq(field('count', $._numeral), TIMES)),
    ...typeRules('annotation_', $ => choice(
      seq(field('count', alias($._positive_number, $.number)), TIMES),
      seq(field('count', alias('0', $.number)), choice('*', '·')))),
    _positive_number: _ => /0*[1-9][0-9]*(\.[0-9]+)?/,
    applied_type: $ => seq(field('name', $._type_name), repeat1(field('argument', $._type_atom))),
    _type_atom: $ => choice($._type_name, $.zero_type, $.parenthesized_type),
    _type_name: $ => alias($.identifier, $.type_identifier),
    parenthesized_type: $ => seq('(', $._type, ')'),
    zero_type: _ => choice('0', '0\u0304'),

    identifier: _ => new RustRegex(String.raw`[\p{L}_--[λΛ]][\p{L}\p{M}\p{Nd}₀-₉_'′--[λΛ]]*`),
    comment: _ => /--[^\r\n]*/,
  },
});
