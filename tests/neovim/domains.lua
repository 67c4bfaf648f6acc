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
