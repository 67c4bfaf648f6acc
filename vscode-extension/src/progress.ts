// Shows the server's progress as a notification. The client library uses the status bar, which has no Cancel button.
import * as vscode from "vscode";
import {
  type ProgressToken,
  type WorkDoneProgressBegin,
  WorkDoneProgressCancelNotification,
  type WorkDoneProgressEnd,
  type WorkDoneProgressReport,
} from "vscode-languageclient/node";
import type { Server } from "./server";

/** Most searches end sooner, and their notification would only flash. */
const DELAY_MS = 300;

interface Task {
  message?: string;
  progress?: vscode.Progress<{ message?: string }>;
  end: () => void;
}

export class Progress {
  private readonly tasks = new Map<ProgressToken, Task>();

  constructor(private readonly server: Server) {
    server.onStop(() => this.tasks.forEach((_, token) => this.handle(token, { kind: "end" })));
  }

  handle(token: ProgressToken, params: WorkDoneProgressBegin | WorkDoneProgressReport | WorkDoneProgressEnd): void {
    const task = this.tasks.get(token);
    if (params.kind === "begin") {
      this.begin(token, params);
    } else if (params.kind === "end") {
      task?.end();
      this.tasks.delete(token);
    } else if (task) {
      task.message = params.message;
      task.progress?.report({ message: task.message });
    }
  }

  private begin(token: ProgressToken, { title, cancellable, message }: WorkDoneProgressBegin): void {
    const task: Task = { message, end: () => clearTimeout(timer) };
    const timer = setTimeout(() => {
      const options = { location: vscode.ProgressLocation.Notification, title, cancellable };
      void vscode.window.withProgress(options, (progress, cancellation) => {
        task.progress = progress;
        progress.report({ message: task.message });
        cancellation.onCancellationRequested(async () => {
          await (await this.server.current())?.sendNotification(WorkDoneProgressCancelNotification.type, { token });
        });
        return new Promise<void>((resolve) => (task.end = resolve));
      });
    }, DELAY_MS);
    this.tasks.set(token, task);
  }
}
