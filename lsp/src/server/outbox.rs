//! Messages to the client leave in the order in which they were posted, and posting never waits.

use std::pin::Pin;

use tokio::sync::mpsc;
use tower_lsp::Client;
use tower_lsp::lsp_types::notification::{Notification, ShowMessage};
use tower_lsp::lsp_types::request::Request;
use tower_lsp::lsp_types::{MessageType, ShowMessageParams};

type Letter = Pin<Box<dyn Future<Output = ()> + Send>>;

#[derive(Clone)]
pub struct Outbox {
    pub client: Client,
    letters: mpsc::UnboundedSender<Letter>,
}

impl Outbox {
    pub fn new(client: Client) -> Self {
        let (letters, mut posted) = mpsc::unbounded_channel::<Letter>();
        tokio::spawn(async move {
            while let Some(letter) = posted.recv().await {
                letter.await;
            }
        });
        Self { client, letters }
    }

    pub fn notify<N: Notification<Params: Send> + 'static>(&self, params: N::Params) {
        let client = self.client.clone();
        let _ = self.letters.send(Box::pin(async move { client.send_notification::<N>(params).await }));
    }

    /// A request whose answer does not matter.
    pub fn ask<R: Request<Params: Send, Result: Send> + 'static>(&self, params: R::Params) {
        let client = self.client.clone();
        let _ = self
            .letters
            .send(Box::pin(async move { drop(tokio::spawn(async move { client.send_request::<R>(params).await })) }));
    }

    pub fn show(&self, typ: MessageType, message: impl Into<String>) {
        self.notify::<ShowMessage>(ShowMessageParams { typ, message: message.into() });
    }
}
