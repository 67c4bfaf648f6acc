require("actlang").setup()
