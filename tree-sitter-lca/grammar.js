/// <reference types="tree-sitter-cli/dsl" />
// @ts-check

// A binder reaches as far right as it can. So each level has a closed form, which anything may
// follow, and an open form, which ends in a binder and can only come last.

const ARROW = choice('→', '->');
const TIMES = choice('.', '*', '·');
const EQUALS = choice('=', ':=');

/** @param {Rule} operand */
function operations(operand) {
  return choice(
    prec.left(1, seq(operand, field('operator', choice('+', '-')), operand)),
    prec.left(2, seq(operand, field('operator', choice('*', '·', '×', '/')), operand)));
}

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
      choice('∀', 'forall'), repeat1(field('name', $._type_name)), choice('.', ','),
      field('body', hidden($, 'type'))),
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

  conflicts: $ => [
    // After `(`, only the `.` that follows the `)` tells a scalar from a term.
    [$.null, $._numeral],
    [$._atom, $.latin_parameter],
    [$._soft_keyword, $.latin_parameter],
    [$._soft_keyword, $.greek_parameter],
    [$._soft_keyword, $.imaginary],
    [$._soft_keyword, $.root],
    [$._bare_number, $._scalar_expression],
    [$._scalar, $._scalar_expression],
    [$.fraction, $._scalar_expression],
    // The same, for a weight and a type.
    [$.zero_type, $._numeral],
    [$._type_name, $.imaginary],
    [$._type_name, $.root],
    [$.counted_type, $.open_counted_type, $._number_expression],
    [$._weight, $._number_expression],
    // `let` is a name, unless a name and `=` follow.
    [$._soft_keyword, $.local_definition],
    [$._soft_keyword, $.local_definition, $.definition],
  ],

  rules: {
    source_file: $ => seq(repeat(choice(seq(optional($._item), ';'), $.pragma)), optional($._item)),

    _item: $ => choice($.definition, $.type_definition, $.assumption, $.valuation, $._term),
    pragma: $ => seq(
      '#', field('key', alias($.identifier, $.setting)), field('value', choice(alias($.identifier, $.setting), $.path)),
      repeat(seq(',', field('value', alias($.identifier, $.setting))))),
    path: _ => /"[^"\r\n]*"/,
    definition: $ => seq(
      choice(
        seq('def', field('name', $.identifier), optional(seq(':', field('type', $._type)))),
        seq('let', field('name', $.identifier)),
        field('name', choice($.identifier, $._soft_keyword))),
      EQUALS, field('body', $._term)),
    type_definition: $ => seq(
      'type', field('name', $._type_name), repeat(field('parameter', $._type_name)), EQUALS, field('body', $._type)),
    assumption: $ => seq(
      'assume', field('name', $.identifier), repeat(seq(optional(','), field('name', $.identifier))),
      ':', field('type', $._type)),
    valuation: $ => seq('assume', $.value, repeat(seq(',', $.value))),
    value: $ => seq(field('name', alias($.identifier, $.parameter)), EQUALS, field('number', $._scalar_expression)),

    _term: $ => choice($.sum, $._closed, $._open, $.local_definition),
    // Where `in` can end the value of a `let`, it is no argument.
    _closed: $ => choice($.scaled, prec(1, $._head)),
    _open: $ => choice($._binding, alias($.open_scaled, $.scaled), alias($.open_application, $.application)),
    _binding: $ => choice($.abstraction, $.type_abstraction),
    _head: $ => choice($.application, $.type_application, $._atom),
    _atom: $ => choice($.identifier, $._soft_keyword, $.null, $.parenthesized, $.formula),
    _soft_keyword: $ => choice(...['i', 'sqrt', 'let', 'in', $._greek].map(word => alias(word, $.identifier))),

    abstraction: $ => seq(
      choice('λ', '\\'),
      repeat(seq(choice($._binders, alias($.annotated_binder, $.binder)), ',')),
      choice(
        seq($._binders, choice('.', ARROW), field('body', $._term)),
        seq(alias($.annotated_binder, $.binder), '.', field('body', $._term)),
        seq(choice($._binders, alias($.annotated_binder, $.binder)), field('body', $.abstraction)))),
    _binders: $ => choice(
      $.binder, seq(optional($.binder), repeat1(seq(alias($.parenthesized_binder, $.binder), optional($.binder))))),
    parenthesized_binder: $ => seq('(', $._parameters, ':', field('type', $._type), ')'),
    binder: $ => $._parameters,
    annotated_binder: $ => seq($._parameters, ':', field('type', $._annotation_type)),
    _parameters: $ => repeat1(field('name', $.identifier)),
    type_abstraction: $ => seq(choice('Λ', '/\\'), repeat1(field('name', $._type_name)), '.', field('body', $._term)),
    local_definition: $ => seq(
      'let', field('name', $.identifier), EQUALS, field('value', $._term), 'in', field('body', $._term)),
    sum: $ => seq(repeat1(seq($._closed, choice('+', '-'))), choice($._closed, $._open)),
    scaled: $ => seq(field('scalar', $._scalar), TIMES, field('body', $._closed)),
    open_scaled: $ => seq(field('scalar', $._scalar), TIMES, field('body', $._open)),
    application: $ => seq(field('function', $._head), field('argument', $._atom)),
    open_application: $ => seq(field('function', $._head), field('argument', $._binding)),
    type_application: $ => seq(
      field('function', $._head),
      choice(
        seq('@', field('argument', choice($._type_name, $.parenthesized_type))),
        seq('[', field('argument', $._type), ']'))),
    parenthesized: $ => seq('(', $._term, ')'),
    null: _ => '0',

    // Without parentheses a scalar has no `+` or `*`, since those join it to terms.
    _scalar: $ => choice($._bare_scalar, $.parenthesized_scalar),
    _bare_scalar: $ => choice($._bare_number, alias($.negative_number, $.negation)),
    _bare_number: $ => choice($._factor, $.fraction, alias($.bare_product, $.scalar_operation)),
    negative_number: $ => seq('-', $._bare_number),
    fraction: $ => seq($._factor, '/', $._factor),
    bare_product: $ => seq($._bare_number, field('operator', '×'), $._factor),
    _factor: $ => choice($._numeral, $.vulgar_fraction, $._symbol, $._latin_parameter, $.power),
    _symbol: $ => choice($.imaginary, $.root, alias($.greek_parameter, $.parameter)),
    _latin_parameter: $ => alias($.latin_parameter, $.parameter),
    // In `λx:(i). U. x` the weight wins over a parameter `U`.
    latin_parameter: $ => prec.dynamic(-9, choice(...[$.identifier, 'let', 'in'].map(word => alias(word, 'name')))),
    greek_parameter: $ => prec.dynamic(-9, $._greek),
    parenthesized_scalar: $ => seq('(', $._scalar_expression, ')'),
    _scalar_expression: $ => choice($._factor, $.parenthesized_scalar, $.product, $.negation, $.scalar_operation),
    scalar_operation: $ => operations($._scalar_expression),
    negation: $ => prec(3, seq('-', $._scalar_expression)),
    // `2√2` and `α β`. It takes no Latin name, so that `(f x)` is never tried as a scalar.
    product: $ => seq(
      choice($._numeral, $.vulgar_fraction, $._symbol, $.power, $.parenthesized_scalar, $.product),
      choice($._symbol, $.parenthesized_scalar, alias($.symbol_power, $.power))),
    power: $ => seq(choice($._numeral, $._symbol, $._latin_parameter, $.parenthesized_scalar), $._exponent),
    symbol_power: $ => seq(choice($._symbol, $.parenthesized_scalar), $._exponent),
    _exponent: $ => choice(seq('^', $._operand), $.superscript),
    root: $ => choice(seq('√', $._operand), seq('sqrt', $.parenthesized_scalar)),
    _operand: $ => choice($._numeral, alias($.identifier, $.parameter), $.parenthesized_scalar),
    imaginary: _ => 'i',
    superscript: _ => /[⁰¹²³⁴-⁹]+/,
    vulgar_fraction: _ => /[¼-¾⅐-⅞]/,
    _greek: _ => /([α-κμ-ωϑϕϖϰϱϵ][₀-₉']*)+/,
    _numeral: $ => choice($.number, alias('0', $.number)),
    number: _ => /[0-9]+(\.[0-9]+)?/,

    ...typeRules('', $ => seq(field('count', choice($._numeral, $._weight)), TIMES)),
    ...typeRules('annotation_', $ => choice(
      seq(field('count', choice(alias($._positive_number, $.number), $._weight)), TIMES),
      seq(field('count', alias('0', $.number)), choice('*', '·')))),
    // A weight has no parameters, so that `(U + V)` is never tried as one. `λx:(0). 0. x` has none.
    _weight: $ => choice($.interval, $._parenthesized_number),
    interval: $ => seq('[', $._numeral, ',', $._numeral, ']'),
    _parenthesized_number: $ => alias($.number_group, $.parenthesized_scalar),
    number_group: $ => prec.dynamic(-1, seq('(', $._number_expression, ')')),
    _number_expression: $ => choice(
      $._numeral, $.vulgar_fraction, $.imaginary, $.root, $._parenthesized_number,
      alias($.number_negation, $.negation), alias($.number_operation, $.scalar_operation)),
    number_negation: $ => prec(3, seq('-', $._number_expression)),
    number_operation: $ => operations($._number_expression),
    _positive_number: _ => /0*[1-9][0-9]*(\.[0-9]+)?/,
    applied_type: $ => seq(field('name', $._type_name), repeat1(field('argument', $._type_atom))),
    _type_atom: $ => choice($._type_name, $.zero_type, $.parenthesized_type, $.formula),
    _type_name: $ => choice(...[$.identifier, 'i', 'sqrt'].map(word => alias(word, $.type_identifier))),
    parenthesized_type: $ => seq('(', $._type, ')'),
    zero_type: _ => choice('0', '0\u0304'),

    // LaTeX, as TeX sees it. Its commands stand for the notation above.
    formula: $ => choice(seq('$', repeat1($._piece), '$'), seq('$$', repeat1($._piece), '$$')),
    _piece: $ => choice($.command, $.group, $.character),
    group: $ => seq(alias(token(prec(1, '{')), '{'), repeat($._piece), '}'),
    command: _ => /\\([a-zA-Z]+|[^a-zA-Z])/,
    character: _ => token(prec(1, /[^\s\\{}$]/)),

    identifier: _ => token(choice(
      new RustRegex(String.raw`[\p{L}_--[λΛ]][\p{L}\p{M}\p{Nd}₀-₉_'′--[λΛ]]*`),
      /\|[0-9a-zA-Zα-κμ-ω+\-]+[⟩>]('[0-9']*)?/)),
    comment: _ => token(choice(
      /(--|\/\/|#+[ \t])[^\r\n]*/,
      /\/\*([^*]|\*+[^*\/])*\*+\//,
      /\(\*([^*]|\*+[^*)])*\*+\)/,
      /\{-([^-]|-+[^-}])*-+\}/)),
  },
});
