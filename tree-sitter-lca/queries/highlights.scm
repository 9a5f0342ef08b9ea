; Where two patterns match, the later one wins.

(identifier) @variable
(type_identifier) @type
(binder name: (identifier) @variable.parameter)
(definition name: (identifier) @function)
(local_definition name: (identifier) @function)

(number) @constant.numeric
[(imaginary) (parameter) (vulgar_fraction) (superscript)] @constant.numeric
(null) @constant.builtin
(zero_type) @type.builtin
(setting) @attribute
(path) @attribute
(comment) @comment

["def" "type" "assume" "let" "in"] @keyword
["λ" "\\" "Λ" "/\\" "∀" "forall"] @keyword.function
["+" "-" "*" "·" "×" "/" "→" "->" "@" "=" ":=" "^" "√" "sqrt"] @operator
["(" ")" "[" "]" "{" "}" "$" "$$"] @punctuation.bracket
["." "," ":" ";"] @punctuation.delimiter
"#" @attribute

(command) @operator
((command) @keyword.function (#any-of? @keyword.function "\\lambda" "\\Lambda" "\\forall"))
((character) @variable (#match? @variable "[A-Za-z]"))
((character) @constant.numeric (#match? @constant.numeric "[0-9]"))
