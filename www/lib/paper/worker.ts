import { answerRequests } from "../runtime/answer.js";
import { createEngine } from "./engine.js";

const engine = createEngine();
answerRequests(engine.call.bind(engine));
