; Each pattern has a capture for nvim-treesitter, then one for Helix.

[(clause) (directive) (compound) (list) (braces) (parenthesized)] @indent.begin @indent

[")" "]" "}"] @indent.branch @outdent

(comment) @indent.auto
