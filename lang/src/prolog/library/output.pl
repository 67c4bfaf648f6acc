% Output left over from debugging changes nothing. An impure program has another write/1, nl/0 and so on.

write(_).
writeq(_).
writeln(_).
print(_).
format(_).
format(_, _).
nl.
tab(_).
put_char(_).
flush_output.
print_message(_, _).
debug(_, _, _).

write(Stream, X) :- '$stream'(Stream), write(X).
writeq(Stream, X) :- '$stream'(Stream), writeq(X).
writeln(Stream, X) :- '$stream'(Stream), writeln(X).
nl(Stream) :- '$stream'(Stream), nl.
flush_output(Stream) :- '$stream'(Stream).
'$stream'(Stream) :-
    ( ( Stream == user_output ; Stream == user_error ) -> true ; '$expected'('user_output or user_error', Stream) ).

format(Sink, Format, Arguments) :-
    (   compound(Sink) -> '$format'(Format, Arguments, Text), '$fill'(Sink, Text)
    ;   '$stream'(Sink), format(Format, Arguments)
    ).
'$fill'(atom(A), Text) :- !, A = Text.
'$fill'(string(S), Text) :- !, S = Text.
'$fill'(codes(Codes), Text) :- !, atom_codes(Text, Codes).
'$fill'(chars(Chars), Text) :- !, atom_chars(Text, Chars).
'$fill'(Sink, _) :- '$expected'('atom(A), string(S), codes(Codes) or chars(Chars)', Sink).
