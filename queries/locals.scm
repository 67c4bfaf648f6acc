; A variable is local to its statement.
[(clause) (directive)] @local.scope

(clause head: (compound argument: (variable) @local.definition))

(variable) @local.reference
