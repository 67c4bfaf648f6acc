//! What the run of a FLUX query gives besides its verdict. The serialised names are those of the JSON of `query`.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct AgentRun {
    /// The variables of the query, with their values as text.
    #[serde(with = "as_object")]
    pub bindings: Vec<(String, String)>,
    /// The variables whose values are states, with what is known of each.
    #[serde(with = "as_object")]
    pub states: Vec<(String, KnowledgeState)>,
    /// Those that are still undecided.
    pub constraints: Vec<String>,
    /// What the program wrote.
    pub output: String,
    /// Of a very long run, only the start and the last.
    pub actions: Vec<ExecutedAction>,
    /// How many actions were executed in all.
    pub executed: usize,
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ExecutedAction {
    pub action: String,
    pub percepts: Vec<String>,
    /// What became known besides the effects. Absent if `state_update` failed.
    pub taught: Option<KnowledgeState>,
}

/// Its empty parts are not serialised, as a run may have very many steps.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct KnowledgeState {
    #[serde(rename = "true", skip_serializing_if = "Vec::is_empty")]
    pub holds: Vec<String>,
    #[serde(rename = "false", skip_serializing_if = "Vec::is_empty")]
    pub not_holds: Vec<String>,
    /// Fluents whose instances are all false, except for those in `holds`.
    #[serde(rename = "noOther", skip_serializing_if = "Vec::is_empty")]
    pub no_other: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub disjunctions: Vec<Vec<String>>,
    /// Whether all that is not in `holds` is false.
    #[serde(rename = "closed", skip_serializing_if = "std::ops::Not::not")]
    pub is_closed: bool,
}

/// Serialises named values as an object, in their order.
mod as_object {
    use serde::de::{DeserializeOwned, Error};
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    pub fn serialize<T: Serialize, S: Serializer>(entries: &[(String, T)], serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(entries.iter().map(|(name, value)| (name, value)))
    }

    pub fn deserialize<'de, T, D>(deserializer: D) -> Result<Vec<(String, T)>, D::Error>
    where
        T: DeserializeOwned,
        D: Deserializer<'de>,
    {
        let object = serde_json::Map::deserialize(deserializer)?;
        object.into_iter().map(|(name, value)| Ok((name, T::deserialize(value).map_err(D::Error::custom)?))).collect()
    }
}
