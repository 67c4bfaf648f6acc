" The preview of an encoding that is written as a logic program. Neovim's `asp` is another language.
if exists("b:current_syntax")
  finish
endif

syntax keyword actlangEncodingKeyword not
syntax match actlangEncodingPredicate /\<\l\w*\ze(/
syntax match actlangEncodingVariable /\<[A-Z_]\w*/
syntax match actlangEncodingNumber /\<\d\+\>/
syntax match actlangEncodingDirective /#\l\+/
syntax match actlangEncodingKeyword /:[-~]/
syntax region actlangEncodingString start=/"/ skip=/\\./ end=/"/ oneline
syntax match actlangEncodingComment /%.*/

highlight default link actlangEncodingKeyword Keyword
highlight default link actlangEncodingPredicate Function
highlight default link actlangEncodingVariable Identifier
highlight default link actlangEncodingNumber Number
highlight default link actlangEncodingDirective PreProc
highlight default link actlangEncodingString String
highlight default link actlangEncodingComment Comment

let b:current_syntax = "actlang_encoding"
