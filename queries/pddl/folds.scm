[(definition) (section) (list)] @fold

(comment)+ @fold
