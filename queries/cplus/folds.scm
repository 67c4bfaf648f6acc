[
  (directive)
  (law)
  (comment)
] @fold
