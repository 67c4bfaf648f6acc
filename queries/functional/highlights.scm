; Later patterns win over earlier ones.

(name) @constant
(primed_name) @function.call
(sort) @type
(variable) @variable
(integer) @number
(comment) @comment
((comment) @keyword.directive
 (#match? @keyword.directive "^[%][!] *(with|set|expect|always|never|possible|view) "))
(falsity) @keyword

(reference name: (name) @function.call)
(function_definition name: (name) @function)
(sort_definition name: (name) @type)
(instances name: (name) @type)

((name) @boolean (#any-of? @boolean "true" "false"))
((sort) @type.builtin (#any-of? @type.builtin "boolean" "integer"))
((reference name: (name) @keyword.operator) (#eq? @keyword.operator "unknown"))

(heading) @keyword
["const" "sort" "var" "static" "fluent" "event" "action" "initially" "goal" "any"] @keyword

(_ operator: _ @operator)
[":-" "←" "->" "→" "⟶" "=" "*" "×" ".." (ellipsis)] @operator
["not" "in" "mod" "union" "inter"] @keyword.operator

["(" ")" "[" "]" "{" "}"] @punctuation.bracket
["," "." "|" ":"] @punctuation.delimiter
