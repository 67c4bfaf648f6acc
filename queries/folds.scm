[(clause) (directive) (list) (parenthesized)] @fold

(comment)+ @fold
