; Later patterns win over earlier ones.

[(atom) (quoted_atom)] @constant
(variable) @variable
((variable) @variable.builtin (#match? @variable.builtin "^_"))
[(integer) (float)] @number
(string) @string
(comment) @comment
((comment) @keyword.directive
 (#match? @keyword.directive "^[%][!] *(with|set|expect|always|never|possible|view) "))
(cut) @keyword

(compound functor: [(atom) (quoted_atom)] @function.call)
(clause head: [(atom) (quoted_atom)] @function)
(clause head: (compound functor: [(atom) (quoted_atom)] @function))

((compound functor: (atom) @keyword)
 (#any-of? @keyword
  "fluent" "action" "non_inertial" "executable" "causes" "caused" "initially" "goal" "always" "holds"
  "time_constraint" "cross_constraint" "action_cost" "state_cost" "plan_cost" "goal_cost" "cost_constraint"
  "minimize_cost" "prefer" "prefer_final" "max_length" "rule" "default" "block" "conflict" "axioms"
  "init" "state_update" "poss" "perform" "complex_action"))

(keyword_law
  ["fluent" "defined" "action" "initially" "goal" "query" "after" "causes" "if" "impossible" "executable_if" "by_default"] @keyword)

((compound functor: (atom) @keyword.operator)
 (#any-of? @keyword.operator "neg" "mneg" "rei" "abs" "not"))

(directive body: (compound functor: (atom) @keyword.directive))

(symbol) @operator
(binary operator: _ @operator)
(prefix operator: _ @operator)
(binary operator: ["is" "mod" "rem" "div" "xor" "and" "or" "eq" "neq" "leq" "geq" "lt" "gt" "in" "ins"] @keyword.operator)
(directive (prefix operator: _ @keyword.directive))

[":-" "?-"] @operator
["(" ")" "[" "]" "{" "}"] @punctuation.bracket
["," "." "|"] @punctuation.delimiter
