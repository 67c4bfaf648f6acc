; Later patterns win over earlier ones.

(name) @constant
(variable) @variable
(number) @number
(string) @string
(comment) @comment
((comment) @keyword.directive
 (#match? @keyword.directive "^[;][!] *(with|set|expect|always|never|possible|view) "))
(keyword) @keyword
(sign) @operator

["define" "domain" "problem" "in-package"] @keyword
(header name: (_) @module)

(list head: (name) @function.call)
((list head: (name) @keyword.operator)
  (#any-of? @keyword.operator
    "and" "or" "not" "imply" "exists" "forall" "when" "either" "increase"
    "AND" "OR" "NOT" "IMPLY" "EXISTS" "FORALL" "WHEN" "EITHER" "INCREASE"))

((section keyword: (keyword) @_keyword . (name) @function)
  (#any-of? @_keyword ":action" ":ACTION"))
((section keyword: (keyword) @_keyword . (name) @module)
  (#any-of? @_keyword ":domain" ":DOMAIN"))
((section keyword: (keyword) @_keyword (name) @type)
  (#any-of? @_keyword ":types" ":TYPES"))
(((sign) @_dash . (name) @type)
  (#eq? @_dash "-"))

["(" ")"] @punctuation.bracket
