import { answerRequests } from "./runtime/answer.js";
import { perform } from "./runtime/engine.js";

answerRequests(perform);
