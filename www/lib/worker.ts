import { answerRequests } from "./runtime/answer.js";
import { engine } from "./runtime/engine.js";

answerRequests(engine);
