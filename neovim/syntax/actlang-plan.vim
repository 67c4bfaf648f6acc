" Plan files. The server colours the names.
if exists("b:current_syntax")
  finish
endif

syntax match actlangPlanNumber /^\s*\d\+[.:]/
syntax region actlangPlanQuoted start=/'/ end=/'/ oneline
syntax match actlangPlanComment /[%;].*/ contains=@Spell
syntax match actlangPlanAnnotation /^[%;]!\s*\%(with\|set\)\>/ nextgroup=actlangPlanArguments
syntax match actlangPlanArguments /.*/ contained

highlight default link actlangPlanNumber Number
highlight default link actlangPlanQuoted String
highlight default link actlangPlanComment Comment
highlight default link actlangPlanAnnotation PreProc
highlight default link actlangPlanArguments String

let b:current_syntax = "actlang-plan"
