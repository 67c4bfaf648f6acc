//! Why a goal never holds.

use actlang_lang::theories::transitions::{ActionId, FluentId};
use actlang_lang::wording::{abridged, some_of};
use itertools::Itertools;

use super::{Quote, Quoting, as_they_hold, listed};
use crate::base::{Failure, Remark};
use crate::debug::explainer::{Hindrance, Lack, Link};
use crate::debug::{Exploration, TransitionSystem};
use crate::languages::transitions::debug::lawbook::{Condition, Kind};
use crate::languages::transitions::debug::{Debugger, Dialect};

const MOST_FLUENTS_LISTED: usize = 3;
const MOST_VALUES_LISTED: usize = 12;

/// Words one chain.
struct Narrator<'d, 'a, D: Dialect<'a>, L> {
    debugger: &'d Debugger<'a, D>,
    laws: &'d L,
    exploration: &'d Exploration<Debugger<'a, D>>,
    remarks: Vec<Remark>,
}

impl<'a, D: Dialect<'a>> Debugger<'a, D> {
    pub fn word_chain<L: Quoting<System = Self>>(
        &self,
        laws: &L,
        links: Vec<Link<L>>,
        exploration: &Exploration<Self>,
    ) -> Result<Vec<Remark>, Failure> {
        let mut narrator = Narrator { debugger: self, laws, exploration, remarks: Vec::new() };
        links.into_iter().try_for_each(|link| narrator.link(link))?;
        Ok(narrator.remarks)
    }
}

impl<'a, D: Dialect<'a>, L: Quoting<System = Debugger<'a, D>>> Narrator<'_, 'a, D, L> {
    fn say(&mut self, law: L::Law, message: String) {
        self.add(self.debugger.remark(self.laws.source(law), message));
    }

    /// Several laws can lead to one remark. Only "this law" means something else at another place.
    fn add(&mut self, remark: Remark) {
        let is_about_place = remark.message.contains("this law") || remark.message.contains("this static law");
        let is_same = |said: &Remark| said.message == remark.message && (said.span == remark.span || !is_about_place);
        if !self.remarks.iter().any(is_same) {
            self.remarks.push(remark);
        }
    }

    fn text(&self, condition: L::Condition) -> String {
        self.laws.quote(condition).text
    }

    fn link(&mut self, link: Link<L>) -> Result<(), Failure> {
        match link {
            Link::Uncaused(condition) => self.uncaused(condition),
            Link::Causes { condition, laws, has_default } => self.causes(condition, &laws, has_default),
            Link::Blocked { condition, law, hindrance, .. } => return self.blocked(condition, law, hindrance),
            Link::DefaultOverridden { condition, default, .. } => self.overridden(condition, default),
            Link::Overrides { law, always_applies, .. } => {
                let cited = self.laws.cite(law);
                let always = if always_applies && !cited.conditions.is_empty() { ", which is always so" } else { "" };
                self.say(law, self.debugger.what_it_says(&cited) + always);
            }
            Link::Excluded { constraint, .. } => {
                self.say(constraint, self.debugger.what_it_says(&self.laws.cite(constraint)));
            }
            Link::WouldRestore { opposite, action, lack } => {
                let item = &self.debugger.actions[action].0;
                let message =
                    format!("`{}` does not cause `{}`, but it can never be done", item.name, self.text(opposite));
                self.add(Remark::at(item.span, message));
                lack.into_iter().for_each(|lack| self.lacks(&format!("`{}`", item.name), lack));
            }
        }
        Ok(())
    }

    /// The text of the first initial fact that `fits`, in a remark at that fact.
    fn initial_fact(&self, fits: impl Fn(&D::Condition) -> bool, lead: &str) -> Option<Remark> {
        let fact = self.debugger.laws.initially.iter().find(|fact| fact.head.is_some_and(&fits))?;
        Some(
            self.debugger.remark(fact.source, format!("{lead}initially `{}`", fact.head?.text(self.debugger.spelling))),
        )
    }

    fn uncaused(&mut self, condition: L::Condition) {
        let Quote { text, fluents } = self.laws.quote(condition);
        if let [fluent] = fluents[..]
            && self.debugger.theory.fluents[fluent.index()].is_defined
        {
            let message = format!("`{text}` is a defined fluent, and no law derives it");
            return self.add(Remark::at(self.debugger.fluents[fluent.index()].span, message));
        }
        let lead = format!("nothing causes `{text}`, and ");
        let stated = self.initial_fact(|fact| fact.fluents_read() == fluents, &lead);
        self.add(stated.unwrap_or_else(|| Remark {
            message: match self.laws.wanted(condition, false) {
                Some(opposite) => format!("{lead}initially `{}`", self.text(opposite)),
                None => format!("{lead}it does not hold initially"),
            },
            span: fluents.first().map(|fluent| self.debugger.fluents[fluent.index()].span),
        }));
    }

    fn causes(&mut self, condition: L::Condition, causes: &[L::Law], has_default: bool) {
        let actions = causes.iter().flat_map(|&law| self.laws.actions(law)).unique().collect_vec();
        let names = some_of(actions.iter().map(|&action| self.debugger.action_name(action).to_owned()));
        let subject = match causes.iter().any(|&law| self.laws.actions(law).is_empty()) {
            true if actions.is_empty() => "a static law".to_owned(),
            true => format!("a static law and {names}"),
            false => names,
        };
        let besides = if has_default { "besides the default, " } else { "" };
        self.say(causes[0], format!("{besides}only {subject} can cause `{}`", self.text(condition)));
    }

    fn overridden(&mut self, condition: L::Condition, default: L::Law) {
        let Some(opposite) = self.laws.wanted(condition, false).map(|opposite| self.text(opposite)) else { return };
        let text = self.text(condition);
        self.say(
            default,
            format!("`{text}` holds by default, but every state that can be reached is given `{opposite}`"),
        );
        let stated = self.initial_fact(|fact| fact.text(self.debugger.spelling) == opposite, "");
        stated.into_iter().for_each(|remark| self.add(remark));
    }

    fn blocked(&mut self, condition: L::Condition, law: L::Law, hindrance: Hindrance<L>) -> Result<(), Failure> {
        let subject = match self.laws.actions(law).first() {
            Some(&action) => format!("`{}`", self.debugger.action_name(action)),
            None => format!("this static law for `{}`", self.text(condition)),
        };
        match hindrance {
            Hindrance::Unpermitted(action) => self.add(self.debugger.never_executable(action)),
            Hindrance::Lacks(Lack { law, need, .. }) if self.is_dynamic(law) => {
                let ending = if need == condition { " holds already" } else { ", which never holds" };
                let lead = self.causes_only_if(&subject, condition, law, &[need]);
                self.say(law, format!("{lead} `{}`{ending}", self.text(need)));
            }
            Hindrance::Lacks(lack) => self.lacks(&subject, lack),
            Hindrance::Forbidden { prohibition, .. } => self.say(
                prohibition,
                format!("{subject} is impossible{}", as_they_hold(self.laws, prohibition, "always ")),
            ),
            Hindrance::NeverTogether { law: permission, needs } => {
                let to_be_done = if self.is_dynamic(permission) { Vec::new() } else { self.laws.needs(permission) };
                let of_effect = needs.iter().copied().filter(|need| !to_be_done.contains(need)).collect_vec();
                let (law, lead) = if self.is_dynamic(law) && !of_effect.is_empty() {
                    (law, self.causes_only_if(&subject, condition, law, &of_effect))
                } else {
                    (permission, format!("{subject} needs"))
                };
                let needs = listed(&needs.into_iter().map(|need| self.laws.quote(need)).collect_vec());
                self.say(law, format!("{lead} {needs}, which never hold together"));
            }
            Hindrance::NoSuccessor { run, actions } => {
                let action = ActionId(actions[0] as u32);
                let fails =
                    if self.debugger.laws.forbids(&run.states, action) { "cannot be done" } else { "has no successor" };
                let obstacles = self.debugger.obstacles(&run, &action)?;
                // The steps of a clash make sense only together, so they are given all or not at all.
                if obstacles.iter().all(|obstacle| self.remarks.contains(obstacle)) {
                    self.say(law, format!("{subject} {fails} wherever this law applies"));
                } else {
                    let message = format!("{subject} {fails} wherever this law applies, as here:");
                    self.remarks.push(self.debugger.remark(self.laws.source(law), message));
                    self.remarks.extend(obstacles);
                }
            }
            Hindrance::Ineffective if self.exploration.is_complete => {
                let read = self.laws.cite(law).head.map(|head| head.fluents).unwrap_or_default();
                let fluents = self.laws.quote(condition).fluents.into_iter().chain(read);
                fluents.unique().take(MOST_FLUENTS_LISTED).for_each(|fluent| self.values_taken(fluent));
            }
            Hindrance::Ineffective => {}
        }
        Ok(())
    }

    fn is_dynamic(&self, law: L::Law) -> bool {
        matches!(self.laws.cite(law).kind, Kind::Dynamic(_))
    }

    /// The start of a sentence about `needs` of the dynamic `law`, which do not keep its action from being done.
    /// It speaks for the action only if all its laws for the `effect` have these needs.
    fn causes_only_if(&self, subject: &str, effect: L::Condition, law: L::Law, needs: &[L::Condition]) -> String {
        let laws = self.laws;
        let does_without = |&other: &L::Law| {
            laws.actions(other) == laws.actions(law) && needs.iter().any(|need| !laws.needs(other).contains(need))
        };
        let others = laws.causes(effect).unwrap_or_default().into_iter().filter(does_without).collect_vec();
        let scope = match others.iter().any(|&other| laws.source(other) == laws.source(law)) {
            true => "in one case of this law, ",
            false if others.is_empty() => "",
            false => "by this law, ",
        };
        format!("{scope}{subject} causes {} only if", laws.cite(law).head())
    }

    fn lacks(&mut self, subject: &str, Lack { law, need, is_repeated, is_of_one_case, .. }: Lack<L>) {
        let scope = if is_of_one_case { "in one case, " } else { "" };
        let ending = if is_repeated { " again" } else { ", which never holds" };
        self.say(law, format!("{scope}{subject} needs `{}`{ending}", self.text(need)));
    }

    fn values_taken(&mut self, fluent: FluentId) {
        let values = self.exploration.states().map(|state| state[fluent.index()]).sorted().dedup().collect_vec();
        let listed = match &values[..] {
            [low, .., high] if values.len() > MOST_VALUES_LISTED => {
                format!("{} values from {low} to {high}", values.len())
            }
            [only] => format!("the value {only}"),
            _ => format!("the values {}", abridged(&values.iter().join(", "))),
        };
        let item = &self.debugger.fluents[fluent.index()];
        self.add(Remark::at(item.span, format!("`{}` takes only {listed}", item.name)));
    }
}
