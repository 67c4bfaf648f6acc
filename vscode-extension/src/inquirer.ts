// Sends the debugger's requests. Each cancels the one before.
import * as vscode from "vscode";
import type { RequestType } from "vscode-languageclient/node";
import type { Answer, Question } from "./generated";
import type { Server } from "./server";

export class Inquirer {
  private latest?: vscode.CancellationTokenSource;

  constructor(private readonly server: Server) {}

  get isWaiting(): boolean {
    return this.latest !== undefined;
  }

  /** Gives nothing once it is cancelled. A failure is an answer too. */
  async ask<P extends Question, R>(type: RequestType<P, R, void>, params: P): Promise<R | Answer | undefined> {
    this.cancel();
    const cancellation = (this.latest = new vscode.CancellationTokenSource());
    let answer: R | Answer;
    try {
      const client = await this.server.client();
      if (!client) throw new Error("The server is not running.");
      answer = await client.sendRequest(type, params, cancellation.token);
    } catch (error) {
      const message = error instanceof Error ? error.message : String(error);
      answer = { outcome: "solver-failure", message, diagnostics: [] };
    }
    cancellation.dispose();
    if (this.latest !== cancellation) return undefined;
    this.latest = undefined;
    return answer;
  }

  cancel(): void {
    this.latest?.cancel();
    this.latest = undefined;
  }
}
