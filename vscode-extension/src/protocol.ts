// The requests and notifications that actlang adds to LSP, as docs/lsp.md describes them.
import { NotificationType, RequestType } from "vscode-languageclient/node";
import type {
  Answer,
  EncodingParams,
  EncodingResult,
  ExportParams,
  ExportResult,
  FilesParams,
  GoalsResult,
  ProblemsResult,
  Question,
  ResultParams,
  StatusParams,
  WalkParams,
  WalkResult,
  WhyParams,
} from "./generated";

export const resultNotification = new NotificationType<ResultParams>("actlang/result");
export const statusNotification = new NotificationType<StatusParams>("actlang/status");
export const filesNotification = new NotificationType<FilesParams>("actlang/files");
export const encodingRequest = new RequestType<EncodingParams, EncodingResult, void>("actlang/encoding");
export const walkRequest = new RequestType<WalkParams, WalkResult, void>("actlang/walk");
export const whyRequest = new RequestType<WhyParams, Answer, void>("actlang/why");
export const goalsRequest = new RequestType<WalkParams, GoalsResult, void>("actlang/goals");
export const exportRequest = new RequestType<ExportParams, ExportResult, void>("actlang/export");
export const problemsRequest = new RequestType<Question, ProblemsResult, void>("actlang/problems");
