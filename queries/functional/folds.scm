[(sort_definition) (function_definition) (rule) (constraint) (initially) (goal) (enumeration) (intensional_set)] @fold

(comment)+ @fold
