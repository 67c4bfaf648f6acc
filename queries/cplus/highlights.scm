(comment) @comment @spell
((comment) @keyword.directive
 (#match? @keyword.directive "^[%][!] *(with|set|expect|always|never|possible|view) "))

(number) @number

(quoted) @string

(parameter) @variable.parameter

(application
  name: (identifier) @function.call)

(bounded
  name: (identifier) @type.builtin)

(macro
  name: [
    (identifier) @constant.macro
    (application
      name: (identifier) @function.macro)
  ])

(binder
  (identifier) @variable)

((identifier) @boolean
  (#any-of? @boolean "true" "false"))

((identifier) @constant.builtin
  (#any-of? @constant.builtin "none" "maxstep" "infinity" "noconcurrency" "strong_noconcurrency"))

(item
  (part
    [
      (identifier) @type.builtin
      (application
        name: (identifier) @type.builtin)
    ])
  (#any-of? @type.builtin
    "boolean" "real" "rigid" "simpleFluent" "inertialFluent" "sdFluent" "additiveFluent" "action"
    "exogenousAction" "abAction" "attribute" "additiveAction"))

(_
  operator: _ @operator)

(directive
  keyword: _ @keyword.directive)

(part
  keyword: _ @keyword)

[
  "caused"
  "cause"
] @keyword

[
  "not"
  "mod"
  "is"
] @keyword.operator

[
  ":-"
  "::"
  "<-"
  "->"
] @operator

[
  "("
  ")"
  "["
  "]"
  "{"
  "}"
] @punctuation.bracket

[
  ","
  ";"
  "."
] @punctuation.delimiter
