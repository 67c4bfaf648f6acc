//! How a request fails.

use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::Url;

const REQUEST_FAILED: ErrorCode = ErrorCode::ServerError(-32803);

pub fn not_open(uri: &Url) -> Error {
    Error::invalid_params(format!("{uri} is not open"))
}

pub fn failed(message: String) -> Error {
    Error { code: REQUEST_FAILED, message: message.into(), data: None }
}

/// On another thread, where a panic fails only this request.
pub async fn in_background<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Result<T> {
    let internal = |error| Error { message: format!("internal error: {error}").into(), ..Error::internal_error() };
    tokio::task::spawn_blocking(work).await.map_err(internal)
}
