// The one way from a request to its answer. A handler makes the answer, the stages amend it, the ready answers
// may keep it, and it is sent. Whatever any of them throws becomes that request's error.

import { asApplyXsltError } from '../errors.js';
import type { Awaitable } from '../resources/gate.js';
import type { Exchange } from './exchange.js';
import { type Answer, discard } from './response/answer.js';
import { answerWithProblem, type ErrorPage } from './response/failure.js';
import { ReadyAnswers } from './response/ready-answers.js';
import { sendAnswer } from './response/send.js';
import type { Service } from './service.js';

/** Gets the path beneath its route. Gives nothing if it leaves the request to another, such as the app around it. */
export type Handler = (exchange: Exchange, path: string) => Promise<Answer | undefined>;

/** Its answer may be given again, so it adds to Vary each request header that it goes by, or forfeits the grounds. */
export type Stage = (exchange: Exchange, answer: Answer) => Awaitable<Answer>;

export class Stack {
  readonly readyAnswers: ReadyAnswers;
  /** In the order in which they see an answer. Errors do not pass them. */
  readonly stages: Stage[] = [];
  /** Replaces the page that a browser gets for an error. */
  errorPage?: ErrorPage;

  constructor(service: Service) {
    this.readyAnswers = new ReadyAnswers(service);
  }

  /** Never fails. */
  async serve(exchange: Exchange, handler: Handler, path: string): Promise<void> {
    let answer: Answer | undefined;
    try {
      answer = this.readyAnswers.find(exchange);
      if (answer === undefined) {
        answer = await handler(exchange, path);
        if (answer === undefined) return;
        for (const stage of this.stages) answer = await stage(exchange, answer);
        this.readyAnswers.offer(exchange, answer);
      }
      const sending = sendAnswer(exchange, answer);
      if (sending !== undefined) await sending;
    } catch (error) {
      discard(answer?.body);
      const { reply } = exchange;
      if (!reply.raw.headersSent) for (const name in answer?.headers) reply.removeHeader(name);
      await this.fail(exchange, error);
    }
  }

  /** Never fails: if not even the error can be sent, the connection is closed. */
  async fail(exchange: Exchange, cause: unknown): Promise<void> {
    const response = exchange.reply.raw;
    const error = asApplyXsltError(cause);
    if (!exchange.aborted) exchange.failure = error;
    if (exchange.aborted || response.headersSent) return void response.destroy();
    try {
      await sendAnswer(exchange, await answerWithProblem(exchange, error, this.errorPage));
    } catch {
      response.destroy();
    }
  }
}
