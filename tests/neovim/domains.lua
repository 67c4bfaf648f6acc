-- The domains that the tests edit.
local M = {}

M.LAMP = [[
% Whether the lamp shines.
fluent(lit).
action(press).
executable(press, []).
causes(press, lit, []).
initially(neg(lit)).
goal(lit).
]]

M.DOOR = [[
fluent(has_key).
fluent(open).
fluent(bright).
action(take_key).
action(unlock).
executable(take_key, [neg(has_key)]).
executable(unlock, [has_key]).
causes(take_key, has_key, []).
causes(unlock, open, []).
caused([open], bright).
initially(neg(F)) :- fluent(F).
goal(bright).
]]

--- A toss has two outcomes.
M.COIN = [[
fluent(tossed). fluent(heads). fluent(tails).
action(toss).
executable(toss, [neg(tossed)]).
causes(toss, tossed, []).
caused([tossed, neg(heads)], tails).
caused([tossed, neg(tails)], heads).
initially(neg(F)) :- fluent(F).
goal(heads).
]]

--- Its only shortest plan is move(a,table), move(b,a).
M.BLOCKS = [[
block(a). block(b). block(c).
place(table). place(B) :- block(B).
fluent(on(B, P)) :- block(B), place(P), B \= P.
action(move(B, P)) :- fluent(on(B, P)).
covers(B, P, neg(on(X, Y))) :- (Y = B ; Y = P), block(Y), fluent(on(X, Y)).
executable(move(B, P), [neg(on(B, P)) | Free]) :- action(move(B, P)), findall(L, covers(B, P, L), Free).
causes(move(B, P), on(B, P), []) :- action(move(B, P)).
causes(move(B, P), neg(on(B, Q)), []) :- action(move(B, P)), fluent(on(B, Q)), P \= Q.
starts(on(a, b)). starts(on(b, table)). starts(on(c, table)).
initially(F) :- starts(F).
initially(neg(F)) :- fluent(F), \+ starts(F).
goal(on(a, table)).
goal(on(b, a)).
]]

--- It has no problem: nothing is said of the initial state or the goal.
M.CORRIDOR = [[
size(3).
cell(C) :- size(N), between(1, N, C).
fluent(at(C)) :- cell(C).
action(go(C)) :- cell(C).
executable(go(C), [at(D)]) :- cell(C), cell(D), abs(C - D) =:= 1.
causes(go(C), at(C), []) :- cell(C).
causes(go(C), neg(at(D)), []) :- cell(C), cell(D), C \= D.
]]

--- A problem for the corridor, if that is in corridor.act.
---@param goal integer
---@return string
function M.walk_to(goal)
  return ("%%! with corridor.act\ninitially(at(1)).\ninitially(neg(at(C))) :- cell(C), C > 1.\ngoal(at(%d)).\n"):format(
    goal
  )
end

--- Its only plan has this many steps.
---@param steps integer
---@return string
function M.counter(steps)
  return ([[
fluent(count, 0, %d).
action(tick).
executable(tick, []).
causes(tick, count eq count^(-1) + 1, []).
initially(count eq 0).
goal(count eq %d).
]]):format(steps, steps)
end

--- Forty pigeons do not fit in thirty-nine holes, and no engine finds that out.
M.ENDLESS = [[
pigeon(P) :- between(1, 40, P).
hole(H) :- between(1, 39, H).
fluent(housed(P)) :- pigeon(P).
fluent(taken(H)) :- hole(H).
action(put(P, H)) :- pigeon(P), hole(H).
executable(put(P, H), [neg(taken(H)), neg(housed(P))]) :- action(put(P, H)).
causes(put(P, H), housed(P), []) :- action(put(P, H)).
causes(put(P, H), taken(H), []) :- action(put(P, H)).
initially(neg(F)) :- fluent(F).
goal(housed(P)) :- pigeon(P).
]]

return M
