% Atoms as text. A string is an atom.

char_code(Char, Code) :-
    ( atom(Char), \+ atom_length(Char, 1) -> type_error(character, Char) ; atom_codes(Char, [Code]) ).
atom_chars(A, Chars) :-
    ( ( var(A) ; ground(Chars) ) -> atom_codes(A, Chars) ; atom_codes(A, Codes), '$chars'(Codes, Chars) ).
'$chars'([], []).
'$chars'([Code | Codes], [Char | Chars]) :- atom_codes(Char, [Code]), '$chars'(Codes, Chars).

atom_number(A, N) :- ( var(A) -> '$atom'(N, A) ; '$number'(A, N) ).
number_codes(N, Codes) :- ( ground(Codes) -> '$spelt_number'(Codes, N) ; atom_codes(N, Codes) ).
number_chars(N, Chars) :- ( ground(Chars) -> '$spelt_number'(Chars, N) ; atom_chars(N, Chars) ).
'$spelt_number'(Spelling, N) :-
    '$spelt'(Spelling, A), ( number_string(Found, A) -> N = Found ; throw(error(syntax_error(illegal_number), _)) ).
name(X, Codes) :- nonvar(X), !, atom_codes(X, Codes).
name(X, Codes) :- atom_codes(A, Codes), ( '$number'(A, N) -> X = N ; X = A ).

atom_concat(A, B, AB) :-
    (   nonvar(A), nonvar(B) -> '$join'([A, B], '', Joined), '$same_text'(Joined, AB)
    ;   nonvar(B) -> sub_atom(AB, Length, _, 0, B), sub_atom(AB, 0, Length, _, A)
    ;   sub_atom(AB, 0, Length, _, A), sub_atom(AB, Length, _, 0, B)
    ).
'$same_text'(Atom, X) :- ( number(X) -> '$atom'(X, Atom) ; X = Atom ).
atomic_list_concat(Parts, A) :- '$join'(Parts, '', Joined), '$same_text'(Joined, A).
atomic_list_concat(Parts, Separator, A) :-
    (   ground(Parts) -> '$join'(Parts, Separator, Joined), '$same_text'(Joined, A)
    ;   '$split'(A, Separator, Found), '$same_texts'(Found, Parts)
    ).
'$same_texts'([], []).
'$same_texts'([Atom | Atoms], [X | Xs]) :- '$same_text'(Atom, X), '$same_texts'(Atoms, Xs).
concat_atom(Parts, A) :- atomic_list_concat(Parts, A).
concat_atom(Parts, Separator, A) :- atomic_list_concat(Parts, Separator, A).

sub_atom(Atom, Before, Length, After, Part) :-
    atom_length(Atom, Total), '$index'(Before), '$index'(Length), '$index'(After),
    (   nonvar(Part) -> atom_length(Part, Length), '$occurrences'(Atom, Part, Starts), member(Before, Starts),
                        After is Total - Before - Length
    ;   '$span'(Total, Before, Length, After), '$slice'(Atom, Before, Length, Part)
    ).
'$span'(Total, Before, Length, After) :-
    ( nonvar(Length), nonvar(After) -> Before is Total - Length - After ; true ),
    between(0, Total, Before), Rest is Total - Before,
    ( nonvar(After) -> Length is Rest - After ; true ),
    between(0, Rest, Length), After is Rest - Length.

term_to_atom(T, A) :- ( var(A) -> '$format'('~q', [T], A) ; atom_to_term(A, T, _) ).
normalize_space(Sink, Text) :-
    split_string(Text, ' \t\r\n', '', Parts), delete(Parts, '', Words),
    '$join'(Words, ' ', Joined), '$fill'(Sink, Joined).

atom_string(A, S) :- ( var(A) -> text_to_string(S, A) ; '$atom'(A, S) ).
number_string(N, S) :- ( var(S) -> '$atom'(N, S) ; split_string(S, '', ' \t\r\n', [Bare]), '$number'(Bare, N) ).
term_string(T, S) :- term_to_atom(T, S).
text_to_string(Text, S) :- ( number(Text) -> '$atom'(Text, S) ; '$spelt'(Text, S) ).
string_to_atom(S, A) :- ( var(S) -> '$atom'(A, S) ; text_to_string(S, A) ).
string_chars(S, Chars) :- atom_chars(S, Chars).
string_codes(S, Codes) :- atom_codes(S, Codes).
string_code(Index, S, Code) :- atom_codes(S, Codes), nth1(Index, Codes, Code).
string_length(S, N) :- atom_length(S, N).
string_concat(A, B, AB) :- atom_concat(A, B, AB).
text_concat(A, B, AB) :- atom_concat(A, B, AB).
sub_string(S, Before, Length, After, Part) :- sub_atom(S, Before, Length, After, Part).
string_upper(S, Upper) :- upcase_atom(S, Upper).
string_lower(S, Lower) :- downcase_atom(S, Lower).

char_type(X, Type) :- '$character'(X, Char), '$character_type'(Type, char, Char).
code_type(X, Type) :- '$character'(X, Char), '$character_type'(Type, code, Char).
'$character'(X, Char) :- ( integer(X) -> char_code(Char, X) ; char_code(X, _), Char = X ).
'$character_type'(Type, _, _) :- var(Type), '$unbound'.
'$character_type'(digit(Weight), _, Char) :- !, '$is_class'(Char, digit), atom_number(Char, Weight).
'$character_type'(upper(Lower), Form, Char) :-
    !, '$is_class'(Char, upper), downcase_atom(Char, L), '$as'(Form, L, Lower).
'$character_type'(lower(Upper), Form, Char) :-
    !, '$is_class'(Char, lower), upcase_atom(Char, U), '$as'(Form, U, Upper).
'$character_type'(Class, _, Char) :- '$is_class'(Char, Class).
'$as'(Form, Char, X) :- ( nonvar(X) -> '$character'(X, Char) ; Form == char -> X = Char ; char_code(Char, X) ).
