; Where two patterns match, the later one wins.

(identifier) @variable
(type_identifier) @type
(binder name: (identifier) @variable.parameter)
(definition name: (identifier) @function)

(number) @constant.numeric
(imaginary) @constant.numeric
(null) @constant.builtin
(zero_type) @type.builtin
(setting) @attribute
(path) @attribute
(comment) @comment

["def" "type" "assume"] @keyword
["λ" "\\" "Λ" "/\\" "∀" "forall"] @keyword.function
["+" "-" "*" "·" "×" "/" "→" "->" "@" "=" "√" "sqrt"] @operator
["(" ")"] @punctuation.bracket
["." "," ":" ";"] @punctuation.delimiter
"#" @attribute
